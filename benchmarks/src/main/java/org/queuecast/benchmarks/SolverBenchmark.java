package org.queuecast.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.queuecast.solver.LaplaceSolver;
import org.queuecast.solver.Transient;

/**
 * Mean losses, mean queue and the chance of loss from every start state, with a buffer of 1000 and
 * four phases.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 8, time = 1)
public class SolverBenchmark {
  private static final FourPhases USUAL = new FourPhases(1000, 1e5);

  private final LaplaceSolver solver = new LaplaceSolver(4);

  private Transient solve(FourPhases queue, double time) {
    return solver.estimate(queue, queue.rewards(), time);
  }

  /** 10⁵ packets a second, one second ahead. */
  @Benchmark
  public Transient laplace() {
    return solve(USUAL, 1);
  }

  /** A hundred times the packets. */
  @Benchmark
  public Transient laplaceTenMillionPackets() {
    return solve(new FourPhases(1000, 1e7), 1);
  }

  /** Sixty times as far. */
  @Benchmark
  public Transient laplaceSixtySeconds() {
    return solve(USUAL, 60);
  }

  /** A tenth of the buffer. */
  @Benchmark
  public Transient laplaceTenthOfTheBuffer() {
    return solve(new FourPhases(100, 1e5), 1);
  }

  /** Ten times the buffer. */
  @Benchmark
  public Transient laplaceTenTimesTheBuffer() {
    return solve(new FourPhases(10_000, 1e5), 1);
  }

  /** The baseline. It fails unless the two agree to six digits. */
  @Benchmark
  @Warmup(iterations = 0)
  @Measurement(iterations = 1, time = 1)
  public double[][] uniformisation() {
    double[][] slow = Uniformisation.solve(USUAL, 1);
    Transient table = laplace();
    double[][] fast = {table.until[0], table.at[1], table.anyLoss};
    for (int figure = 0; figure < slow.length; figure++) {
      for (int state = 0; state < slow[figure].length; state++) {
        if (Math.abs(fast[figure][state] / slow[figure][state] - 1) > 1e-6) {
          throw new IllegalStateException("figure " + figure + " differs in state " + state);
        }
      }
    }
    return slow;
  }
}
