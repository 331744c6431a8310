package org.queuecast.agent.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.queuecast.agent.testing.Cli;
import org.queuecast.agent.testing.Frames;

class PlanTest {
  private static JsonNode plan;

  @BeforeAll
  static void plan(@TempDir Path folder) throws IOException {
    plan =
        Cli.run(
                "plan",
                Files.write(folder.resolve("flows.pcap"), Frames.pcap(Frames.transfers(300))),
                "--link-rate",
                "6M",
                "--buffer",
                "80",
                "--try-link-rate",
                "7.5M",
                "--target-delay",
                "50ms",
                "--json")
            .json();
  }

  private static double at(String pointer) {
    return plan.at(pointer).asDouble(Double.NaN);
  }

  @Test
  void theModelIsWithinAFactorOfTwoOfTheReplay() {
    assertThat(at("/after/replayed_loss_ratio"))
        .isBetween(0.001, at("/now/replayed_loss_ratio") / 2);
    assertThat(at("/after/model_loss_ratio") / at("/after/replayed_loss_ratio"))
        .isBetween(0.5, 2.0);
    assertThat(at("/meter/replayed_shares/green")).isCloseTo(0.9, within(0.05));
  }

  @Test
  void theLeastRateMeetsTheTargetAndNoBufferCan() {
    assertThat(at("/least_rate/replayed_loss_ratio")).isLessThanOrEqualTo(0.001);
    assertThat(at("/least_rate/replayed_p99_delay")).isLessThanOrEqualTo(0.05);
    assertThat(at("/least_rate/link_rate")).isBetween(7.5e6, 14e6);
    assertThat(plan.at("/least_buffer/reason").asText()).startsWith("No buffer");
    assertThat(at("/growth/load_factor")).isLessThan(1);
  }

  @Test
  void redTradesDelayForLossAndProtectsTheHigherClass() {
    assertThat(at("/red/options/0/model_loss_ratio"))
        .isGreaterThan(at("/red/options/5/model_loss_ratio"));
    assertThat(at("/red/options/0/model_p99_delay"))
        .isLessThan(at("/red/options/5/model_p99_delay"));
    assertThat(at("/red/classes/2/replayed_loss_ratio"))
        .isLessThan(at("/red/classes/0/replayed_loss_ratio") / 5);
    assertThat(at("/red/classes/0/model_loss_ratio") / at("/red/classes/0/replayed_loss_ratio"))
        .isBetween(0.5, 2.0);
  }

  @Test
  void flowModelsRestOnMeasuredFlows() {
    assertThat(at("/tcp/round_trip")).isCloseTo(0.04, withinPercentage(10));
    assertThat(at("/tcp/rows/3/loss_ratio")).isGreaterThan(at("/tcp/rows/0/loss_ratio"));
    assertThat(at("/wfq/queues/0/weight")).isCloseTo(2 / 3.0, within(0.05));
    assertThat(at("/wfq/queues/0/flows_per_second")).isCloseTo(2, withinPercentage(15));
    assertThat(at("/wfq/queues/0/peak_rate")).isCloseTo(1e6, withinPercentage(15));
    assertThat(plan.get("warnings").toString()).contains("TCP");
  }
}
