package org.queuecast.agent.source.qdisc;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.TcFacts;
import org.queuecast.sample.Link;

/**
 * Finds the policers in an interface's filters. A policer drops with no queue, and no qdisc's leaf
 * counts that.
 */
final class Policers {
  private static final int INGRESS = 0xfffffff2;
  private static final int EGRESS = 0xfffffff3;
  private static final int MOST_ACTIONS = 32;

  /** The attribute that holds a filter's actions, by classifier. */
  private static final Map<String, Integer> ACTIONS =
      Map.of(
          "matchall",
          2,
          "u32",
          7,
          "flower",
          3,
          "basic",
          3,
          "fw",
          4,
          "bpf",
          1,
          "route",
          6,
          "flow",
          9);

  /** The same for the older form, "police" with no "action" before it. */
  private static final Map<String, Integer> OLD_POLICE =
      Map.of("u32", 6, "basic", 4, "fw", 2, "bpf", 2);

  /** What tc calls the verdicts, from TC_ACT_UNSPEC on. */
  private static final List<String> VERDICTS =
      List.of("continue", "ok", "reclassify", "drop", "pipe");

  private Policers() {}

  /** Adds the policers that hang from a qdisc, and returns false if the table changed meanwhile. */
  static boolean scan(Dumps kernel, Device device, TcNode qdisc, boolean bare, List<Place> places)
      throws IOException {
    List<Integer> parents =
        switch (qdisc.kind()) {
          case "clsact" -> List.of(EGRESS, INGRESS);
          case "ingress" -> List.of(INGRESS);
          default -> qdisc.classful() ? List.of(qdisc.handle()) : List.of();
        };
    boolean whole = true;
    for (int parent : parents) {
      Dumps.Table table = new Dumps.Table(Dumps.FILTERS, device.index(), parent);
      String hook =
          parent == EGRESS ? "egress" : parent == INGRESS ? "ingress" : TcNode.number(parent);
      whole &=
          kernel.dump(
              table,
              filter -> {
                String classifier = filter.text(filter.attribute(TcNode.FIXED, TcNode.KIND));
                for (int order = 0; order <= MOST_ACTIONS; order++) {
                  int options = options(filter, classifier, order);
                  if (filter.u32(filter.nested(options, 1), 28) > 0) {
                    // What polices all that a bare interface sends is that interface's queue.
                    boolean all =
                        bare
                            && parent == EGRESS
                            && classifier.equals("matchall")
                            && places.stream()
                                .noneMatch(place -> place.name().equals(device.name()));
                    String name =
                        all
                            ? device.name()
                            : device.name() + " " + hook + " police " + filter.number(options, 1);
                    if (places.stream().noneMatch(place -> place.name().equals(name))) {
                      places.add(place(name, device, table, filter, classifier, order));
                    }
                  }
                }
              });
    }
    return whole;
  }

  /** Returns the options of a filter's action if it is a policer. Order 0 is the older form. */
  private static int options(Message filter, String classifier, int order) {
    if (order == 0) {
      return filter.nested(
          filter.attribute(TcNode.FIXED, 2), OLD_POLICE.getOrDefault(classifier, -1));
    }
    int action = action(filter, classifier, order);
    return filter.text(filter.nested(action, 1)).equals("police") ? filter.nested(action, 2) : -1;
  }

  private static int action(Message filter, String classifier, int order) {
    return filter.nested(
        filter.nested(filter.attribute(TcNode.FIXED, 2), ACTIONS.getOrDefault(classifier, -1)),
        order);
  }

  /** Filters of one priority have their own handles. */
  static long key(Message filter) {
    return TcNode.key(filter.field(16), filter.field(8));
  }

  private static Place place(
      String name, Device device, Dumps.Table table, Message filter, String classifier, int order) {
    int options = options(filter, classifier, order);
    int police = filter.nested(options, 1);
    long rate = Math.max(filter.u32(police, 28), filter.u64(filter.nested(options, 8), 0));
    long burst = Options.depth(filter.u32(police, 12), rate);
    String kept =
        "mtu "
            + Math.min(Integer.MAX_VALUE, filter.u32(police, 16))
            + " conform-exceed "
            + verdict(filter.u32(police, 4))
            + "/"
            + verdict(filter.number(options, 5));
    Options declared =
        Options.shaper(
            rate,
            Options.bytes(burst),
            "rate " + Options.bits(rate) + " burst " + burst + " " + kept,
            kept);
    Place.Tap tap =
        new Place.Tap(
            key(filter),
            (counts, m) ->
                counts.readTotals(
                    m,
                    order == 0
                        ? m.attribute(TcNode.FIXED, 7)
                        : m.nested(action(m, classifier, order), 4)));
    return new Place(
        name,
        table,
        List.of(tap),
        (int) filter.u32(police, 0),
        new Link(declared.rate(), declared.limit()),
        declared,
        device.mtu(),
        true,
        device.site(
            name,
            Map.of(
                Placement.MANAGED,
                "false",
                TcFacts.SHAPER,
                "police",
                TcFacts.SHAPER_AT,
                "index " + filter.u32(police, 0),
                TcFacts.SHAPER_NOW,
                declared.words(),
                TcFacts.SHAPER_KEPT,
                kept)));
  }

  private static String verdict(long code) {
    int place = (int) code + 1;
    return VERDICTS.get(place >= 0 && place < VERDICTS.size() ? place : 0);
  }
}
