package org.queuecast.agent.command.document;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A line chart.
 *
 * @param title what is plotted
 * @param across the label of the horizontal axis
 * @param logarithmic whether the vertical axis is
 * @param lines the curves
 */
public record Chart(String title, String across, boolean logarithmic, List<Line> lines) {
  /** One curve. */
  public record Line(String name, List<Double> x, List<Double> y) {
    /** Returns the curve of a function. */
    public static Line of(String name, List<Double> x, DoubleUnaryOperator function) {
      return new Line(name, x, x.stream().map(function::applyAsDouble).toList());
    }
  }
}
