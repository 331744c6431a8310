package org.queuecast.agent.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.agent.input.HostPort;

class SharesTest {
  private static List<HostPort> members(int count) {
    return IntStream.range(0, count).mapToObj(k -> new HostPort("192.0.2." + k, 5701)).toList();
  }

  @ParameterizedTest
  @CsvSource({"1,5", "3,2", "3,28", "7,1000"})
  void everyRouterHasOneOwnerAndSharesAreEven(int count, int routers) {
    List<String> names = IntStream.range(0, routers).mapToObj(k -> "r" + k).toList();
    List<String> owned = new ArrayList<>();
    for (HostPort member : members(count)) {
      List<HostPort> seen = new ArrayList<>(members(count));
      Collections.shuffle(seen, new Random(member.hashCode()));
      Set<String> own = Shares.of(member, seen, names);
      assertThat(own).hasSizeBetween(routers / count, routers / count + 1);
      owned.addAll(own);
    }
    assertThat(owned).containsExactlyInAnyOrderElementsOf(names);
  }

  @Test
  void theOthersKeepMostOfTheirRoutersWhenAMemberGoes() {
    List<String> names = IntStream.range(0, 1000).mapToObj(k -> "r" + k).toList();
    HostPort self = members(1).get(0);
    Set<String> moved = Shares.of(self, members(5), names);
    moved.removeAll(Shares.of(self, members(4), names));
    assertThat(moved).hasSizeLessThan(20);
  }
}
