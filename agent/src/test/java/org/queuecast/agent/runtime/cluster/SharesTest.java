package org.queuecast.agent.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharesTest {
  private static Map<String, Set<String>> configs(int members, int routers) {
    Set<String> names =
        IntStream.range(0, routers).mapToObj(k -> "r" + k).collect(Collectors.toSet());
    return IntStream.range(0, members).boxed().collect(Collectors.toMap(k -> "m" + k, k -> names));
  }

  @ParameterizedTest
  @CsvSource({"1,5", "3,2", "3,28", "7,1000"})
  void everyRouterHasOneOwnerAndSharesAreEven(int count, int routers) {
    Map<String, Set<String>> configs = configs(count, routers);
    List<String> owned = new ArrayList<>();
    for (String member : configs.keySet()) {
      Set<String> own = Shares.of(member, configs, Map.of());
      assertThat(own).hasSizeBetween(routers / count, routers / count + 1);
      owned.addAll(own);
    }
    assertThat(owned).containsExactlyInAnyOrderElementsOf(configs.get("m0"));
  }

  @Test
  void theOthersKeepMostOfTheirRoutersWhenAMemberGoes() {
    Set<String> moved = Shares.of("m0", configs(5, 1000), Map.of());
    moved.removeAll(Shares.of("m0", configs(4, 1000), Map.of()));
    assertThat(moved).hasSizeLessThan(20);
  }

  @Test
  void aRouterThatOnlyOneConfigHasFallsToThatMember() {
    Map<String, Set<String>> configs =
        Map.of("old", Set.of("a"), "new", Set.of("a", "b", "c", "d"));
    assertThat(Shares.of("new", configs, Map.of())).contains("b", "c", "d");
  }

  @Test
  void oneLargeRouterWeighsAsMuchAsManySmallOnes() {
    Map<String, Integer> queues = Map.of("r0", 512, "r1", 8, "r2", 8, "r3", 8);
    assertThat(Stream.of("m0", "m1").map(member -> Shares.of(member, configs(2, 6), queues)))
        .contains(Set.of("r0"));
  }
}
