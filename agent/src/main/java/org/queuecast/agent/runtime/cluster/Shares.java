package org.queuecast.agent.runtime.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.queuecast.agent.input.HostPort;

/**
 * Shares names out among members, so that each one that knows the same members comes to the same
 * result alone. It is rendezvous hashing with a cap: shares differ by at most one, and few names
 * move when a member comes or goes.
 */
final class Shares {
  private Shares() {}

  /** Returns the names that fall to one member. */
  static Set<String> of(HostPort self, List<HostPort> members, Collection<String> names) {
    Map<HostPort, Integer> counts = new HashMap<>();
    Set<String> own = new HashSet<>();
    int even = names.size() / members.size();
    int spare = names.size() % members.size();
    for (String name : new TreeSet<>(names)) {
      int most = spare > 0 ? even + 1 : even;
      HostPort owner =
          first(
              name,
              members.stream().filter(member -> counts.getOrDefault(member, 0) < most).toList());
      spare -= counts.merge(owner, 1, Integer::sum) > even ? 1 : 0;
      if (owner.equals(self)) {
        own.add(name);
      }
    }
    return own;
  }

  /** Returns the member that a name prefers. */
  static HostPort first(String name, List<HostPort> members) {
    return Collections.min(
        members,
        Comparator.comparing(
            (HostPort member) -> UUID.nameUUIDFromBytes((name + "\n" + member).getBytes(UTF_8))));
  }
}
