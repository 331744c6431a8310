package org.queuecast.agent.source.snmp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.Variable;

/** The columns that were walked on a device, each with its values by index. */
record Walk(Map<OID, SortedMap<OID, Variable>> columns) {
  SortedMap<OID, Variable> column(OID column) {
    return columns.getOrDefault(column, Collections.emptySortedMap());
  }

  boolean has(OID column, OID index) {
    return column(column).containsKey(index);
  }

  String text(OID column, OID index) {
    return text(column(column).get(index));
  }

  static String text(@Nullable Variable value) {
    String text =
        value == null
            ? ""
            : value instanceof OctetString octets
                ? decode(octets.getValue()).replace("\0", "").strip()
                : value.toString();
    return text.substring(0, Math.min(text.length(), 255));
  }

  /** Older routers keep what was typed in Latin-1. */
  private static String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf(0xfffd) < 0 ? text : new String(bytes, ISO_8859_1);
  }

  long number(OID column, OID index) {
    String text = text(column, index);
    return text.matches("\\d{1,10}") ? Long.parseLong(text) : 0;
  }

  /** Returns what a lookup finds for a row, as the device gives it. */
  String value(Vendor.Lookup lookup, OID row) {
    String value =
        new OID(
                lookup.parts().stream()
                    .filter(part -> part <= row.size())
                    .mapToInt(part -> row.get(part - 1))
                    .toArray())
            .toDottedString();
    for (OID column : lookup.via()) {
      value = value.matches("\\d{1,10}(\\.\\d{1,10})*") ? text(column, new OID(value)) : "";
    }
    return value;
  }

  /**
   * Returns what a lookup finds for a row, in words. Unless {@code named}, a number stays a number.
   */
  String words(Vendor.Lookup lookup, OID row, boolean named) {
    String value = value(lookup, row);
    return lookup.namedBy().stream()
        .flatMap(column -> column(column).entrySet().stream())
        .filter(entry -> named && text(entry.getValue()).equals(value) && entry.getKey().size() > 1)
        // An index that is a text starts with its length.
        .map(entry -> new String(entry.getKey().subOID(1).toByteArray(), UTF_8))
        .findFirst()
        .orElse(lookup.prefix() + lookup.words().getOrDefault(value, value));
  }
}
