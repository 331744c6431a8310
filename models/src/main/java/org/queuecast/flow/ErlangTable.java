package org.queuecast.flow;

import org.queuecast.solver.Require;

/** Erlang's loss formula and its normalising sum for one load, for every number of servers. */
final class ErlangTable {
  private final double[] blocking;
  private final double[] empty;

  ErlangTable(double erlangs) {
    // Beyond this, blocking is below 1e-30.
    double size = erlangs + 12 * Math.sqrt(erlangs) + 60;
    Require.solvable("a queue's load / its peak rate", size, 2e7);
    blocking = new double[(int) size];
    empty = new double[blocking.length];
    blocking[0] = 1;
    empty[0] = 1;
    for (int n = 1; n < blocking.length; n++) {
      blocking[n] = erlangs * blocking[n - 1] / (n + erlangs * blocking[n - 1]);
      empty[n] = empty[n - 1] < 1e-200 ? 0 : empty[n - 1] * n / (n + erlangs * blocking[n - 1]);
    }
  }

  /** Returns π(0) of eq. 5, where {@code stretch} is C / (C − ρ). */
  double idle(double servers, double stretch) {
    int n = index(servers);
    return empty[n] / (1 - blocking[n] + blocking[n] * stretch);
  }

  /** Returns B of eq. 7. */
  double congested(double servers, double stretch) {
    int n = index(servers);
    return blocking[n] * stretch / (1 - blocking[n] + blocking[n] * stretch);
  }

  private int index(double servers) {
    return (int) Math.min(blocking.length - 1, servers + 1e-9);
  }
}
