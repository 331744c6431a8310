package org.queuecast.solver;

/**
 * A continuous-time Markov chain on (level, phase) whose level moves by at most one, so that its
 * generator is block tridiagonal. Blocks are produced on demand and never all held at once.
 */
public interface LevelChain {
  /** Returns the number of levels, counting level 0. */
  int levels();

  /** Returns the number of phases in each level. */
  int phases();

  /** Writes the rates out of one level into {@code rates}, which arrives zeroed. */
  void fill(int level, LevelRates rates);
}
