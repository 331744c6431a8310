package org.queuecast.agent.runtime;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.sample.Bundle;
import org.queuecast.agent.sample.QueueId;

/** Points out a bundle whose hashing loads its members unevenly. */
final class Uneven {
  /** Members are uneven if the busiest carries this much more of its rate than the idlest. */
  private static final double SPREAD = 0.25;

  /** Loads are compared over about this long. */
  private static final double SECONDS = 300;

  private Uneven() {}

  /** Returns what is uneven about a queue, if it is a bundle and anything is. */
  static Optional<String> of(QueueId id, Bundle bundle, Map<QueueId, Watch> watches) {
    Map<String, Double> loads = new TreeMap<>();
    bundle
        .rates()
        .forEach(
            (member, rate) ->
                Optional.ofNullable(watches.get(new QueueId(id.source(), member, id.direction())))
                    .filter(up -> rate > 0)
                    .flatMap(Watch::latest)
                    .flatMap(report -> report.forecast(SECONDS))
                    .ifPresent(forecast -> loads.put(member, forecast.get("load"))));
    List<Map.Entry<String, Double>> rising =
        loads.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList();
    if (rising.size() < 2
        || !(rising.get(rising.size() - 1).getValue() - rising.get(0).getValue() > SPREAD)) {
      return Optional.empty();
    }
    Function<Map.Entry<String, Double>, String> words =
        member -> member.getKey() + " is at " + Words.percent(member.getValue());
    return Optional.of(
        "its members are uneven: "
            + words.apply(rising.get(rising.size() - 1))
            + " while "
            + words.apply(rising.get(0))
            + ", so one will fill before the bundle does. Check its hashing");
  }
}
