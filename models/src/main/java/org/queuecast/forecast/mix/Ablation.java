package org.queuecast.forecast.mix;

import java.util.function.Consumer;

/**
 * The predictors and corrections that a benchmark leaves out. It also collects the names of all.
 */
public final class Ablation {
  /** Leaves nothing out. */
  public static final Ablation NONE = new Ablation("", name -> {});

  private final String leftOut;
  private final Consumer<String> asked;

  /** Leaves out the part with one name, and tells each name that is asked about. */
  public Ablation(String leftOut, Consumer<String> asked) {
    this.leftOut = leftOut;
    this.asked = asked;
  }

  /** Returns whether a part is to be used. */
  public boolean keeps(String name) {
    asked.accept(name);
    return !name.equals(leftOut);
  }
}
