package org.queuecast.agent.command.spec;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.input.YamlFile;

/**
 * Values to try for some of a spec's keys. Several keys move together, so they need as many values
 * each.
 *
 * @param values the values, by the path of their key; none for no sweep
 */
public record Sweep(Map<String, double[]> values) {
  /**
   * Reads a spec's {@code sweep}, or in its place flags such as buffer=10,20 and buffer=10:100:10.
   */
  public static Sweep of(Node spec, List<String> flags) {
    Map<String, double[]> values = new LinkedHashMap<>();
    for (String flag : flags) {
      String[] parts = flag.split("=", 2);
      String[] range = parts[parts.length - 1].split(":", -1);
      if (parts.length < 2 || parts[1].isEmpty() || !(range.length == 1 || range.length == 3)) {
        throw new BadInputException("--sweep " + flag + ": write KEY=A,B,C or KEY=FROM:TO:STEPS");
      }
      values.put(
          parts[0],
          Parts.values(
              YamlFile.parse(
                  "--sweep",
                  range.length == 1
                      ? "[" + parts[1] + "]"
                      : "{from: "
                          + range[0]
                          + ", to: "
                          + range[1]
                          + ", steps: "
                          + range[2]
                          + "}")));
    }
    if (flags.isEmpty()) {
      spec.get("sweep").entries().forEach((key, node) -> values.put(key, Parts.values(node)));
    }
    if (values.values().stream().map(each -> each.length).distinct().count() > 1
        || values.values().stream().anyMatch(each -> each.length == 0)) {
      throw spec.get("sweep")
          .error(
              "its keys move together, so give each the same number of values, and at least one");
    }
    return new Sweep(values);
  }

  /** Solves the spec once for each value, or once if there is no sweep. */
  public Results solve(Model model, Node spec) {
    List<Results.Run> runs = new ArrayList<>();
    for (int k = 0;
        k < values.values().stream().mapToInt(each -> each.length).findFirst().orElse(1);
        k++) {
      Node changed = spec;
      Map<String, Double> at = new LinkedHashMap<>();
      for (Map.Entry<String, double[]> key : values.entrySet()) {
        changed = changed.with(key.getKey(), Words.rounded(key.getValue()[k], 15));
        at.put(key.getKey(), key.getValue()[k]);
      }
      runs.add(new Results.Run(at, model.solve(changed)));
    }
    return new Results(model, runs);
  }
}
