package org.queuecast.agent.source.gnmi;

import java.util.List;
import java.util.stream.Stream;

/**
 * One value that a device has sent, or one path that it has deleted.
 *
 * @param path the names of its path's elements, without their modules, joined by slashes
 * @param keys the values of the keys on that path, in order
 * @param value the value as text; empty for a deletion
 */
record Leaf(String path, List<String> keys, String value) {
  static final Leaf ROOT = new Leaf("", List.of(), "");

  /** Returns this path with one more element, either part of which may be empty. */
  Leaf then(String name, String key) {
    String plain = name.substring(name.indexOf(':') + 1);
    return new Leaf(
        path.isEmpty() || plain.isEmpty() ? path + plain : path + "/" + plain,
        key.isEmpty() ? keys : Stream.concat(keys.stream(), Stream.of(key)).toList(),
        "");
  }

  Leaf with(String text) {
    return new Leaf(path, keys, text);
  }

  boolean endsWith(String tail) {
    return path.endsWith(tail)
        && (path.length() == tail.length()
            || path.charAt(path.length() - tail.length() - 1) == '/');
  }

  static String withoutModules(String path) {
    return path.replaceAll("\\[[^]]*]", "").replaceAll("(^|/)[^/:]*:/?", "$1");
  }

  /**
   * Returns this leaf with the start of a path that was asked for, if its own begins in the middle
   * of that.
   */
  Leaf under(String asked) {
    String whole = withoutModules(asked).replaceAll("^/", "") + "/";
    int at = ("/" + whole).indexOf("/" + path.split("/", 2)[0] + "/");
    return at <= 0 ? this : new Leaf(whole.substring(0, at) + path, keys, value);
  }
}
