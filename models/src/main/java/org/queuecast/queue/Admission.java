package org.queuecast.queue;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.queuecast.solver.Require;
import org.queuecast.traffic.Mmpp;

/**
 * An MMPP split, at each queue length, into the packets that a buffer accepts and those that it
 * loses.
 */
record Admission(Mmpp traffic, int buffer, List<DropCurve> curveOfPhase) {
  int phases() {
    return traffic.phases();
  }

  double drop(int queue, int phase) {
    return queue >= buffer
        ? 1
        : Require.probability("drop", curveOfPhase.get(phase).probability(queue));
  }

  double accepted(int queue, int phase) {
    return traffic.rate(phase) * (1 - drop(queue, phase));
  }

  double lost(int queue, int phase) {
    return traffic.rate(phase) * drop(queue, phase);
  }

  DMatrixRMaj generator() {
    DMatrixRMaj generator = new DMatrixRMaj(phases(), phases());
    for (int i = 0; i < phases(); i++) {
      for (int j = 0; j < phases(); j++) {
        generator.set(i, j, traffic.switching(i, j));
      }
    }
    return generator;
  }

  /** Returns the highest rate at which any phase sees an arrival or a switch. */
  double eventRate() {
    return IntStream.range(0, phases())
        .mapToDouble(i -> traffic.rate(i) - traffic.switching(i, i))
        .max()
        .orElseThrow();
  }
}
