package org.queuecast.agent.sample;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.queuecast.agent.input.Node;

/**
 * What people call a queue: its description, its site, and whatever an inventory gives. The values
 * are other people's text.
 */
public record Labels(@JsonValue Map<String, String> values) {
  /** No labels. */
  public static final Labels NONE = new Labels(Map.of());

  /** The label that holds a port's ifAlias. */
  public static final String DESCRIPTION = "description";

  /** Every label is stored and sent with the queue's reports, so there are limits. */
  private static final int MOST = 24;

  private static final int LONGEST = 200;

  /** Sorts the labels, makes each one line, and leaves out empty ones. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public Labels {
    SortedMap<String, String> kept = new TreeMap<>();
    new TreeMap<>(values)
        .forEach(
            (name, value) -> {
              if (!value.isBlank()
                  && !name.isBlank()
                  && (kept.size() < MOST || name.equals(DESCRIPTION))) {
                kept.put(line(name).replaceAll("\\W", "_"), line(value));
              }
            });
    values = kept.isEmpty() ? Map.of() : Collections.unmodifiableSortedMap(kept);
  }

  private static String line(String text) {
    return text.substring(0, Math.min(LONGEST, text.length())).replaceAll("\\p{Cc}", " ").strip();
  }

  /** Returns just a description. */
  public static Labels described(String description) {
    return new Labels(Map.of(DESCRIPTION, description));
  }

  /** Reads a config's map of labels. */
  public static Labels read(Node node) {
    return new Labels(
        node.entries().entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().text())));
  }

  /** Returns a label's value, or nothing. */
  public String get(String name) {
    return values.getOrDefault(name, "");
  }

  /** Returns these labels and others, which prevail. */
  public Labels with(Labels others) {
    if (values.isEmpty() || others.values.isEmpty()) {
      return values.isEmpty() ? others : this;
    }
    Map<String, String> all = new HashMap<>(values);
    all.putAll(others.values);
    return new Labels(all);
  }
}
