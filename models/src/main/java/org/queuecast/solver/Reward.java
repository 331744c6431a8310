package org.queuecast.solver;

/** A quantity that depends on the state of a {@link LevelChain}. */
@FunctionalInterface
public interface Reward {
  /** Returns the quantity in one state. */
  double at(int level, int phase);
}
