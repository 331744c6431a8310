package org.queuecast.agent.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML or JSON file that knows its place, so that every complaint can name the line
 * and the key. A key that is absent is a node too.
 */
public final class Node {
  private final String file;
  private final int line;
  private final String path;
  private final @Nullable String text;
  private final @Nullable List<Node> items;
  private final @Nullable Map<String, Node> entries;

  Node(
      String file,
      int line,
      String path,
      @Nullable String text,
      @Nullable List<Node> items,
      @Nullable Map<String, Node> entries) {
    this.file = file;
    this.line = line;
    this.path = path;
    this.text = text;
    this.items = items;
    this.entries = entries;
  }

  /** Returns whether there is a value here. */
  public boolean present() {
    return text != null || items != null || entries != null;
  }

  /** Returns whether the value is a list. */
  public boolean isList() {
    return items != null;
  }

  /** Returns whether the value has keys. */
  public boolean isMap() {
    return entries != null;
  }

  /** Returns the file and line. */
  public String place() {
    return file + ":" + line;
  }

  /** Returns an error about this value. */
  public BadInputException error(String problem) {
    return new BadInputException(place() + ": " + (path.isEmpty() ? "" : path + ": ") + problem);
  }

  /** Returns the value of a key, which may be absent. */
  public Node get(String key) {
    Node found = entries().get(key);
    return found != null
        ? found
        : new Node(file, line, path.isEmpty() ? key : path + "." + key, null, null, null);
  }

  /** Returns the keys and their values; none if absent. */
  public Map<String, Node> entries() {
    if (entries == null && present()) {
      throw error("expected keys with values, such as 'key: value'");
    }
    return entries == null ? Map.of() : entries;
  }

  /** Refuses any key but these, which are separated by spaces. */
  public Node allow(String keys) {
    List<String> known = List.of(keys.split(" "));
    entries()
        .forEach(
            (key, value) -> {
              if (!known.contains(key)) {
                throw value.error("unknown key; use one of " + String.join(", ", known));
              }
            });
    return this;
  }

  /** Returns the items of a list; none if absent. A lone value counts as a list of one. */
  public List<Node> items() {
    return items != null ? items : present() ? List.of(this) : List.of();
  }

  /**
   * Returns built-in things with those of this list. An item with a built-in one's {@code name}
   * takes its place, or turns it off with {@code enabled: false}.
   */
  public <T> List<T> overriding(
      List<T> builtIn, Function<T, String> name, Function<Node, T> reader) {
    Map<String, T> all = new LinkedHashMap<>();
    builtIn.forEach(each -> all.put(name.apply(each), each));
    for (Node item : items()) {
      if (item.get("enabled").flag(true)) {
        all.put(item.get("name").text(), reader.apply(item));
      } else if (all.remove(item.get("name").text()) == null) {
        throw item.get("name")
            .error("is not one of " + builtIn.stream().map(name).collect(Collectors.joining(", ")));
      }
    }
    return List.copyOf(all.values());
  }

  /** Returns a required value as text. */
  public String text() {
    if (text == null) {
      throw error(present() ? "expected one value, not a list or keys" : "is missing: add it");
    }
    return text;
  }

  /** Returns an optional value as text. */
  public String text(String otherwise) {
    return present() ? text() : otherwise;
  }

  /** Parses a required value. */
  public <T> T as(Function<String, T> parser) {
    String value = text();
    try {
      return parser.apply(value);
    } catch (BadInputException | IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** Parses an optional value. */
  public <T> T as(Function<String, T> parser, T otherwise) {
    return present() ? as(parser) : otherwise;
  }

  /** Returns a required number. */
  public double number() {
    return as(Units::number);
  }

  /** Returns an optional number. */
  public double number(double otherwise) {
    return as(Units::number, otherwise);
  }

  /** Returns a required whole number within bounds. */
  public int whole(int least, int most) {
    double value = number();
    if (value % 1 != 0 || value < least || value > most) {
      throw error("must be a whole number from " + least + " to " + most + ", not " + text());
    }
    return (int) value;
  }

  /** Returns an optional whole number within bounds. */
  public int whole(int least, int most, int otherwise) {
    return present() ? whole(least, most) : otherwise;
  }

  /** Returns one of these words, which are separated by spaces. The first is the default. */
  public String choice(String words) {
    List<String> known = List.of(words.split(" "));
    String word = text(known.get(0)).toLowerCase(Locale.ROOT);
    if (!known.contains(word)) {
      throw error("'" + text() + "' is not one of " + String.join(", ", known));
    }
    return word;
  }

  /** Returns an optional yes or no. */
  public boolean flag(boolean otherwise) {
    return present() ? choice("true false yes no on off").matches("true|yes|on") : otherwise;
  }

  /** Returns a required list of numbers. */
  public double[] numbers() {
    if (!present()) {
      throw error("is missing: add it");
    }
    return items().stream().mapToDouble(Node::number).toArray();
  }

  /** Returns a required list of lists of numbers. */
  public double[][] matrix() {
    if (!present()) {
      throw error("is missing: add it");
    }
    return items().stream().map(Node::numbers).toArray(double[][]::new);
  }

  /**
   * Builds something from this node's keys. A library's complaint begins with an argument's name,
   * and is placed at that key.
   */
  public <T> T build(Supplier<T> builder) {
    try {
      return builder.get();
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      Node key = entries == null ? null : entries.get(message.split("[ :]", 2)[0]);
      throw new Node(file, key == null ? line : key.line, path, null, null, null).error(message);
    }
  }

  /**
   * Returns a copy in which a path such as {@code start.queue} or {@code rates.1} has another
   * value. Items count from 1.
   */
  public Node with(String keyPath, String value) {
    String[] parts = keyPath.split("\\.", 2);
    UnaryOperator<Node> change =
        old ->
            parts.length > 1
                ? old.with(parts[1], value)
                : new Node(file, old.line, old.path, value, null, null);
    if (items != null) {
      int index = parts[0].matches("\\d{1,6}") ? Integer.parseInt(parts[0]) - 1 : -1;
      if (index < 0 || index >= items.size()) {
        throw error("has items 1 to " + items.size() + ", and no item '" + parts[0] + "'");
      }
      List<Node> changed = new ArrayList<>(items);
      changed.set(index, change.apply(items.get(index)));
      return new Node(file, line, path, null, changed, null);
    }
    Map<String, Node> changed = new LinkedHashMap<>(entries());
    changed.put(parts[0], change.apply(get(parts[0])));
    return new Node(file, line, path, null, null, changed);
  }
}
