package org.queuecast.agent.source.snmp;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Text;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.source.Poll;
import org.queuecast.agent.source.Role;
import org.snmp4j.smi.OID;

/**
 * A vendor's table of QoS queues, as data. docs/snmp.md describes the form.
 *
 * @param name what the config calls it
 * @param ifIndex finds a row's interface
 * @param label finds the parts of its name
 * @param only what a row must meet to be an output queue
 * @param counters the columns of each role
 * @param totalDrops a column that holds all drops, and takes the others' place where a device has
 *     it
 * @param actions where the device lists what is done to each class
 */
record Vendor(
    String name,
    Lookup ifIndex,
    List<Lookup> label,
    List<Lookup> only,
    Map<Role, List<OID>> counters,
    List<OID> totalDrops,
    Optional<Actions> actions) {
  /**
   * Finds a value for a row.
   *
   * @param parts the parts of the row's index to start from, counted from 1
   * @param via columns to look it up in, each value being the next index
   * @param namedBy a column whose index is a name, and whose value is the one that was found
   * @param words what to write for a value
   * @param prefix what to write before a value that has no name
   * @param refused the values that a row must not have
   */
  record Lookup(
      List<Integer> parts,
      List<OID> via,
      List<OID> namedBy,
      Map<String, String> words,
      String prefix,
      Set<String> refused) {
    static Lookup read(Node node) {
      node.allow("index via named_by words prefix not");
      Map<String, String> words = new HashMap<>();
      node.get("words").entries().forEach((value, word) -> words.put(value, word.text()));
      return new Lookup(
          node.get("index").items().stream().map(part -> part.whole(1, 128)).toList(),
          oids(node.get("via")),
          oids(node.get("named_by")),
          words,
          node.get("prefix").text(""),
          texts(node.get("not")));
    }
  }

  /**
   * A table of objects, indexed as the rows are, in which a class's actions are its children.
   *
   * @param parent the column of each object's parent
   * @param kind the column of its kind
   * @param queueing the kinds that hold packets
   * @param policing the kinds that drop without a queue
   * @param depth the columns, by such a child, of the packets that wait
   * @param limit those of the most that may
   */
  record Actions(
      OID parent,
      OID kind,
      Set<String> queueing,
      Set<String> policing,
      List<OID> depth,
      List<OID> limit) {
    static Actions read(Node node) {
      node.allow("parent kind queueing policing queue_packets buffer_packets");
      return new Actions(
          oid(node.get("parent")),
          oid(node.get("kind")),
          texts(node.get("queueing")),
          texts(node.get("policing")),
          oids(node.get("queue_packets")),
          oids(node.get("buffer_packets")));
    }
  }

  /** Returns the vendors that are built in. */
  static List<Vendor> builtIn() {
    return YamlFile.parse("vendors.yaml", Text.resource("source/snmp/vendors.yaml"))
        .items()
        .stream()
        .map(Vendor::read)
        .toList();
  }

  static Vendor read(Node node) {
    node.allow(
        "name enabled interface label only total_dropped_packets actions "
            + Arrays.stream(Role.values()).map(Role::key).collect(Collectors.joining(" ")));
    Map<Role, List<OID>> counters = new EnumMap<>(Role.class);
    Arrays.stream(Role.values())
        .filter(role -> !node.get(role.key()).items().isEmpty())
        .forEach(role -> counters.put(role, oids(node.get(role.key()))));
    if (!counters.containsKey(Role.DROPPED_PACKETS)
        || !(counters.containsKey(Role.SENT_BYTES) || counters.containsKey(Role.OFFERED_BYTES))) {
      throw node.error("needs dropped_packets, and sent_bytes or offered_bytes");
    }
    if (counters.values().stream().mapToInt(List::size).sum() > Poll.MOST_SLOTS - 4) {
      throw node.error("has more than " + (Poll.MOST_SLOTS - 4) + " counters");
    }
    return new Vendor(
        node.get("name").text(),
        Lookup.read(node.get("interface")),
        node.get("label").items().stream().map(Lookup::read).toList(),
        node.get("only").items().stream().map(Lookup::read).toList(),
        counters,
        oids(node.get("total_dropped_packets")),
        node.get("actions").present()
            ? Optional.of(Actions.read(node.get("actions")))
            : Optional.empty());
  }

  private static Set<String> texts(Node node) {
    return node.items().stream().map(Node::text).collect(Collectors.toSet());
  }

  private static List<OID> oids(Node node) {
    return node.items().stream().map(Vendor::oid).toList();
  }

  private static OID oid(Node item) {
    if (!item.text().matches("\\.?[012](\\.\\d{1,9}){1,100}")) {
      throw item.error("'" + item.text() + "' is not a numeric OID such as 1.3.6.1.4.1.9");
    }
    return new OID(item.text().replaceAll("^\\.", ""));
  }

  /** Returns the columns whose rows are the queues. */
  List<OID> rows() {
    return Stream.concat(
            requireNonNull(counters.get(Role.DROPPED_PACKETS)).stream().limit(1),
            totalDrops.stream())
        .toList();
  }

  /** Returns the columns that tell what those rows are. */
  List<OID> details() {
    return Stream.concat(
            Stream.of(List.of(ifIndex), label, only)
                .flatMap(List::stream)
                .flatMap(lookup -> Stream.concat(lookup.via().stream(), lookup.namedBy().stream())),
            actions.stream()
                .flatMap(
                    each ->
                        Stream.of(List.of(each.parent(), each.kind()), each.depth(), each.limit())
                            .flatMap(List::stream)))
        .toList();
  }
}
