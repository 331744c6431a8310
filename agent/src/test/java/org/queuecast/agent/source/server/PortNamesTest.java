package org.queuecast.agent.source.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.source.convention.Convention;

class PortNamesTest {
  private static final Convention TOOL =
      Convention.ofSeries(YamlFile.parse("series", "bytes: out"));
  private final PortNames names = new PortNames();

  private static Server.Points counter(Map<String, String> labels, double start) {
    return new Server.Points(
        0,
        new TreeMap<>(labels),
        new TreeMap<>(
            IntStream.range(0, 9)
                .boxed()
                .collect(Collectors.toMap(k -> 60.0 * k, k -> start + 1000 * k))));
  }

  @ParameterizedTest
  @CsvSource({"5e9,2", "100,1"})
  void seriesThatShareAnInstanceAreTwoRoutersOnlyIfTheirCountersDisagree(
      double otherStart, int ports) {
    List<Server.Points> answer =
        List.of(
            counter(Map.of("instance", "alloy", "job", "a", "ifName", "et1"), 0),
            counter(Map.of("instance", "alloy", "job", "b", "ifName", "et1"), otherStart));
    names.learn(TOOL, answer);
    assertThat(answer.stream().map(points -> names.port(TOOL, points.labels())).distinct())
        .hasSize(ports);
  }

  @Test
  void twoTablesThatNameAPortDifferentlyMeetAtItsIndex() {
    assertThat(names.port(TOOL, Map.of("host", "edge", "ifIndex", "7", "ifName", "Gi0/1")))
        .contains("edge/Gi0/1");
    assertThat(
            names.port(
                TOOL, Map.of("host", "edge", "ifIndex", "7", "ifDescr", "GigabitEthernet0/1")))
        .contains("edge/Gi0/1");
  }
}
