package org.queuecast.agent.source.gnmi;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.queuecast.agent.input.Json;

/**
 * The two messages of gNMI's Subscribe that we use. The numbers are the fields of gnmi.proto; they
 * are so few that generated classes would be more to keep than this.
 */
final class Wire {
  /** The encodings to ask for, in turn: PROTO, JSON_IETF and JSON. */
  static final int[] ENCODINGS = {2, 4, 0};

  private static final int SAMPLE = 2;

  /** Deeper paths, and more leaves in one message, are no counters. */
  private static final int DEEPEST = 32;

  private static final int MOST_LEAVES = 500_000;
  private static final int LONGEST_NAME = 255;

  /** What names an entry of a list in JSON. */
  private static final List<String> JSON_KEYS =
      List.of("name", "interface-id", "queue-number", "index", "id");

  /** An element of a path, with any key that it has. */
  private static final Pattern ELEMENT = Pattern.compile("([^/\\[]+)(?:\\[([^=\\]]+)=([^]]*)])?");

  /**
   * One SubscribeResponse.
   *
   * @param seconds the device's time, or 0
   * @param synced whether it says that every value has now been sent once
   * @param error what it says went wrong, as IOS XR does inside a stream, or empty
   */
  record Notification(
      double seconds, List<Leaf> updates, List<Leaf> deletes, boolean synced, String error) {
    Notification only(Predicate<Leaf> kept) {
      return new Notification(
          seconds, updates.stream().filter(kept).toList(), deletes, synced, error);
    }

    /**
     * Returns it with whole paths, since a device that sends no prefix may start them anywhere in
     * the one that was asked for.
     */
    Notification under(String asked) {
      return new Notification(
          seconds,
          updates.stream().map(leaf -> leaf.under(asked)).toList(),
          deletes,
          synced,
          error);
    }
  }

  private Wire() {}

  /** Returns a SubscribeRequest that samples one path, such as {@code origin:/a/b[name=c]}. */
  static byte[] subscribe(String path, double intervalSeconds, int encoding) {
    UnknownFieldSet.Builder parts = UnknownFieldSet.newBuilder();
    String[] origin = path.split(":/", 2);
    if (origin.length == 2) {
      parts.mergeField(2, text(origin[0]));
    }
    for (Matcher each = ELEMENT.matcher(origin[origin.length - 1]); each.find(); ) {
      UnknownFieldSet.Builder element =
          UnknownFieldSet.newBuilder().mergeField(1, text(each.group(1)));
      if (each.group(2) != null) {
        element.mergeField(
            2,
            message(
                UnknownFieldSet.newBuilder()
                    .mergeField(1, text(each.group(2)))
                    .mergeField(2, text(each.group(3)))));
      }
      parts.mergeField(3, message(element));
    }
    UnknownFieldSet.Builder subscription =
        UnknownFieldSet.newBuilder()
            .mergeField(1, message(parts))
            .mergeField(2, number(SAMPLE))
            .mergeField(3, number(Math.round(intervalSeconds * 1e9)));
    // There is no prefix: Huawei refuses a request with an empty one.
    UnknownFieldSet.Builder list =
        UnknownFieldSet.newBuilder()
            .mergeField(2, message(subscription))
            .mergeField(8, number(encoding));
    return UnknownFieldSet.newBuilder().mergeField(1, message(list)).build().toByteArray();
  }

  private static Field text(String value) {
    return Field.newBuilder().addLengthDelimited(ByteString.copyFromUtf8(value)).build();
  }

  private static Field number(long value) {
    return Field.newBuilder().addVarint(value).build();
  }

  private static Field message(UnknownFieldSet.Builder fields) {
    return Field.newBuilder().addLengthDelimited(fields.build().toByteString()).build();
  }

  /** Reads a SubscribeResponse. */
  static Notification read(byte[] bytes) throws IOException {
    UnknownFieldSet response = UnknownFieldSet.parseFrom(bytes);
    UnknownFieldSet notification = child(response, 1);
    Leaf prefix = path(Leaf.ROOT, child(notification, 2));
    List<Leaf> updates = new ArrayList<>();
    for (ByteString each : notification.getField(4).getLengthDelimitedList()) {
      UnknownFieldSet update = UnknownFieldSet.parseFrom(each);
      value(path(prefix, child(update, 1)), child(update, 3), updates);
    }
    List<Leaf> deletes = new ArrayList<>();
    for (ByteString each : notification.getField(5).getLengthDelimitedList()) {
      deletes.add(path(prefix, UnknownFieldSet.parseFrom(each)));
    }
    return new Notification(
        seconds(notification.getField(1).getVarintList().stream().findFirst().orElse(0L)),
        updates,
        deletes,
        response.hasField(3),
        response.hasField(4) ? "error: " + bytes(child(response, 4), 2).toStringUtf8() : "");
  }

  /** Timestamps are nanoseconds, but some devices send milli- or microseconds since 1970. */
  private static double seconds(long stamp) {
    return (double) stamp
        / (stamp > 1e12 && stamp < 4e12 ? 1e3 : stamp > 1e15 && stamp < 4e15 ? 1e6 : 1e9);
  }

  private static UnknownFieldSet child(UnknownFieldSet parent, int field)
      throws InvalidProtocolBufferException {
    return UnknownFieldSet.parseFrom(bytes(parent, field));
  }

  private static ByteString bytes(UnknownFieldSet parent, int field) {
    return parent.getField(field).getLengthDelimitedList().stream()
        .findFirst()
        .orElse(ByteString.EMPTY);
  }

  private static Leaf path(Leaf prefix, UnknownFieldSet path) throws IOException {
    Leaf leaf = prefix;
    for (ByteString each : path.getField(3).getLengthDelimitedList()) {
      UnknownFieldSet element = UnknownFieldSet.parseFrom(each);
      leaf =
          deeper(
              leaf, bytes(element, 1).toStringUtf8(), bytes(child(element, 2), 2).toStringUtf8());
    }
    // Older devices write each element as text.
    for (ByteString each :
        path.hasField(3) ? List.<ByteString>of() : path.getField(1).getLengthDelimitedList()) {
      Matcher element = ELEMENT.matcher(each.toStringUtf8());
      leaf =
          element.lookingAt()
              ? deeper(leaf, element.group(1), Objects.requireNonNullElse(element.group(3), ""))
              : leaf;
    }
    return leaf;
  }

  private static Leaf deeper(Leaf leaf, String name, String key) throws IOException {
    if (leaf.keys().size() > DEEPEST
        || leaf.path().length() + name.length() > DEEPEST * DEEPEST
        || key.length() > LONGEST_NAME) {
      throw new IOException("a path is too long");
    }
    return leaf.then(name, key);
  }

  private static void value(Leaf leaf, UnknownFieldSet typed, List<Leaf> into) throws IOException {
    if (typed.hasField(10) || typed.hasField(11)) {
      try {
        flatten(
            leaf,
            Json.read(bytes(typed, typed.hasField(10) ? 10 : 11).toStringUtf8(), JsonNode.class),
            into);
      } catch (UncheckedIOException e) {
        throw new IOException("a value is not JSON", e);
      }
      return;
    }
    Stream.of(
            Stream.of(1, 12)
                .flatMap(field -> typed.getField(field).getLengthDelimitedList().stream())
                .map(ByteString::toStringUtf8),
            typed.getField(2).getVarintList().stream().map(String::valueOf),
            typed.getField(3).getVarintList().stream().map(Long::toUnsignedString),
            typed.getField(6).getFixed32List().stream()
                .map(bits -> String.valueOf(Float.intBitsToFloat(bits))),
            typed.getField(14).getFixed64List().stream()
                .map(bits -> String.valueOf(Double.longBitsToDouble(bits))))
        .flatMap(texts -> texts)
        .findFirst()
        .ifPresent(text -> into.add(leaf.with(text)));
  }

  private static void flatten(Leaf at, JsonNode value, List<Leaf> into) throws IOException {
    if (into.size() > MOST_LEAVES) {
      throw new IOException("a message has more than " + MOST_LEAVES + " values");
    }
    if (value.isValueNode()) {
      into.add(at.with(value.asText()));
    }
    for (Map.Entry<String, JsonNode> member : value.properties()) {
      flatten(deeper(at, member.getKey(), ""), member.getValue(), into);
    }
    for (int k = 0; value.isArray() && k < value.size(); k++) {
      JsonNode entry = value.get(k);
      if (entry.isObject()) {
        flatten(
            deeper(
                at,
                "",
                JSON_KEYS.stream()
                    .filter(entry::has)
                    .map(key -> entry.get(key).asText())
                    .findFirst()
                    .orElse("")),
            entry,
            into);
      }
    }
  }
}
