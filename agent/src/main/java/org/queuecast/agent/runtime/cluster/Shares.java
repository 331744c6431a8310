package org.queuecast.agent.runtime.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.ToIntFunction;

/**
 * Shares routers out, so that all members that know the same come to the same result alone. It is
 * rendezvous hashing with a cap on each member's queues, under which few routers move when a member
 * comes or goes. A router falls only to a member whose config has it.
 */
final class Shares {
  private Shares() {}

  /**
   * Returns the routers that fall to one member.
   *
   * @param configs by member, the routers that its config has
   * @param queues the routers' sizes, where they are known. Any other is taken to be of the median
   *     size.
   */
  static Set<String> of(
      String self, Map<String, Set<String>> configs, Map<String, Integer> queues) {
    int usual = queues.values().stream().sorted().skip(queues.size() / 2).findFirst().orElse(1);
    ToIntFunction<String> size = router -> queues.getOrDefault(router, usual);
    List<String> routers =
        configs.values().stream()
            .flatMap(Set::stream)
            .distinct()
            .sorted(
                Comparator.comparingInt(size).reversed().thenComparing(Comparator.naturalOrder()))
            .toList();
    double cap = routers.stream().mapToInt(size).sum() / (double) configs.size();
    Map<String, Integer> loads = new HashMap<>();
    Set<String> own = new HashSet<>();
    for (String router : routers) {
      List<String> able =
          configs.entrySet().stream()
              .filter(config -> config.getValue().contains(router))
              .map(Map.Entry::getKey)
              .sorted(
                  Comparator.comparing(
                      member -> UUID.nameUUIDFromBytes((router + "\n" + member).getBytes(UTF_8))))
              .toList();
      String owner =
          able.stream()
              .filter(member -> loads.getOrDefault(member, 0) + size.applyAsInt(router) <= cap)
              .findFirst()
              .orElseGet(
                  () ->
                      Collections.min(
                          able, Comparator.comparingInt(member -> loads.getOrDefault(member, 0))));
      loads.merge(owner, size.applyAsInt(router), Integer::sum);
      if (owner.equals(self)) {
        own.add(router);
      }
    }
    return own;
  }
}
