package org.queuecast.queue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.queuecast.solver.Require;
import org.queuecast.solver.Reward;
import org.queuecast.solver.Transient;
import org.queuecast.traffic.Mmpp;

/**
 * The MMPP/G/1/K queue with a drop function, after Chydzinski. Immutable.
 *
 * <p>The queue and the buffer both count the packet in service. Phases count from 0. Any unit of
 * time will do, if traffic and service share it.
 */
public final class MmppQueue {
  private static final int LARGEST_BUFFER = 1_000_000;

  private final Admission admission;
  private final ServiceTime service;
  private final QueueSolver solver;

  /** Creates a queue that treats every phase alike. */
  public MmppQueue(Mmpp traffic, ServiceTime service, int buffer, DropCurve drop) {
    this(traffic, service, buffer, Collections.nCopies(traffic.phases(), drop));
  }

  /** Creates a queue with one drop curve for each phase. */
  public MmppQueue(Mmpp traffic, ServiceTime service, int buffer, List<DropCurve> dropOfPhase) {
    Require.between("buffer", buffer, 1, LARGEST_BUFFER);
    Require.that(dropOfPhase.size() == traffic.phases(), "drop needs one curve for each phase");
    this.service = service;
    admission = new Admission(traffic, buffer, List.copyOf(dropOfPhase));
    Require.that(
        IntStream.range(0, traffic.phases()).anyMatch(i -> admission.accepted(0, i) > 0),
        "drop must be below 1 at an empty queue, or no packet is ever sent");
    solver =
        service.law() instanceof ServiceLaw.PhaseType stages
            ? new PhaseTypeQueue(admission, stages)
            : new GeneralQueue(admission, (ServiceLaw.General) service.law(), service.mean());
  }

  /** Solves the long run (Theorem 4). The smallest loss ratio keeps its relative accuracy. */
  public SteadyState steady() {
    return new SteadyState(admission, solver.steady());
  }

  /**
   * Solves the time from 0 to t, from every start (Theorems 2 and 3). A start with packets begins a
   * fresh service.
   */
  public Outlook at(double t) {
    return new Outlook(admission, solve(List.of(admission::lost, (queue, phase) -> queue), t));
  }

  /** Solves the distribution of queue and delay at time t, from every start. */
  public Percentiles percentilesAt(double t) {
    Require.solvable(
        "buffer × phases, for percentiles,", (double) admission.buffer() * admission.phases(), 1e5);
    return new Percentiles(admission, service, rewards -> solve(rewards, t).at);
  }

  /**
   * Returns what the buffer would accept and lose in a time t with no service at all (Theorem 1).
   */
  public NoService withoutService(int queue, int phase, double t) {
    Outlook.state(admission, queue, phase);
    return new NoService(admission, queue, phase, Require.nonNegative("times", t));
  }

  private Transient solve(List<Reward> rewards, double t) {
    if (Require.nonNegative("times", t) > 0) {
      return solver.solve(rewards, t);
    }
    int phases = admission.phases();
    Transient now = new Transient(rewards.size(), (admission.buffer() + 1) * phases);
    for (int r = 0; r < rewards.size(); r++) {
      Reward reward = rewards.get(r);
      Arrays.setAll(now.at[r], state -> reward.at(state / phases, state % phases));
    }
    return now;
  }
}
