package org.queuecast.agent.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.testing.Lab;
import org.queuecast.agent.testing.LabTest;

@EnabledIfSystemProperty(named = "faults", matches = "true")
class SplitIT extends LabTest {
  private static final int ROUTERS = 20;
  private static final int PAGE = 9000;

  /** Waits until each side's API shows every router once, and its own share is in this range. */
  private void await(String far, int least, int most) throws InterruptedException {
    Lab.eventually(
        () -> {
          for (String side : List.of("", far)) {
            String curl = side + "curl -sSf --noproxy '*' -m 10 http://127.0.0.1:" + PAGE;
            JsonNode fleet = Json.read(lab.run(curl + "/api/queues"), JsonNode.class);
            assertThat(fleet.get("sources").findValuesAsText("name"))
                .hasSize(ROUTERS)
                .doesNotHaveDuplicates();
            assertThat(
                    lab.run(curl + "/metrics")
                        .lines()
                        .filter(line -> line.startsWith("queuecast_source_up{")))
                .hasSizeBetween(least, most);
          }
        });
  }

  @Test
  void eachSideWatchesEveryRouterUntilTheNetworkHeals() throws Exception {
    String far = lab.isolate();
    lab.file(
        "q.yaml",
        "cluster: {members: [192.0.2.1, 192.0.2.2]}\nrouters:\n"
            + IntStream.range(0, ROUTERS)
                .mapToObj(k -> "  - {name: r" + k + ", host: 127.0.0.1}\n")
                .collect(Collectors.joining()));
    String run = " run --config q.yaml --listen 127.0.0.1:" + PAGE + " --data ";
    lab.serve(Lab.PROGRAM + run + "near", PAGE, "/healthz");
    lab.start(far + Lab.PROGRAM + run + "far");
    await(far, ROUTERS / 2, ROUTERS / 2);
    lab.run(far + "ip link set v1 down");
    await(far, ROUTERS, ROUTERS);
    lab.run(far + "ip link set v1 up");
    await(far, ROUTERS / 2, ROUTERS / 2);
  }
}
