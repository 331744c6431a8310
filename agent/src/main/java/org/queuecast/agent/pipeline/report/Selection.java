package org.queuecast.agent.pipeline.report;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.queuecast.agent.input.Glob;
import org.queuecast.agent.input.Node;

/**
 * Which fields go to a sink.
 *
 * @param fields by kind, the places of the chosen fields
 */
public record Selection(Map<Kind, BitSet> fields) {
  /** Every field. */
  public static final Selection ALL = of(List.of(new Glob("*")));

  private static Selection of(List<Glob> patterns) {
    Map<Kind, BitSet> fields = new EnumMap<>(Kind.class);
    for (Kind kind : Kind.values()) {
      BitSet chosen = new BitSet();
      for (int k = 0; k < kind.fields().size(); k++) {
        String name = kind.label() + "." + kind.fields().get(k);
        chosen.set(
            k,
            patterns.stream().anyMatch(glob -> glob.matches(name) || glob.matches(kind.label())));
      }
      fields.put(kind, chosen);
    }
    return new Selection(fields);
  }

  /**
   * Reads a list of kinds such as {@code risk}, and of fields such as {@code forecast.load*}. None
   * means all.
   */
  public static Selection read(Node node) {
    for (Node item : node.items()) {
      if (of(List.of(new Glob(item.text()))).fields.values().stream().allMatch(BitSet::isEmpty)) {
        throw item.error(
            "'"
                + item.text()
                + "' matches no series: give a kind such as forecast, or a field such as"
                + " forecast.load");
      }
    }
    return node.present()
        ? of(node.items().stream().map(item -> new Glob(item.text())).toList())
        : ALL;
  }

  /** Returns whether a field is chosen. */
  public boolean has(Kind kind, int field) {
    return requireNonNull(fields.get(kind)).get(field);
  }

  /** Returns whether any field of a kind is chosen. */
  public boolean hasAny(Kind kind) {
    return !requireNonNull(fields.get(kind)).isEmpty();
  }
}
