package org.queuecast.agent.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.queuecast.agent.command.spec.Model;
import org.queuecast.agent.testing.Cli;

class ModelTest {
  @TempDir private Path folder;

  private Cli solve(String model, String spec) throws IOException {
    return Cli.run("model", model, Files.writeString(folder.resolve("spec.yaml"), spec), "--json");
  }

  @ParameterizedTest
  @CsvSource({
    "aqm-losses,/sweep/2/result/transient/49/mean_losses,7.133504341",
    "aqm-losses,/sweep/0/result/steady/loss_ratio,0.0614834031",
    "class-red,/sweep/5/result/mean_queue,15.43868197",
    "mm1,/sweep/7/result/service,1092.820323",
    "congestion-rate,/sweep/2/result/transient/10/congestion_rate,0.1206000563",
    "slotted,/rows/20/mean_losses,1.653231395",
    "diffserv,/rows/4/throughput/1,1.913297925",
    "diffserv,/c_min/0.015,71"
  })
  void examplesGiveTheReferenceValues(String model, String pointer, double expected) {
    assertThat(
            Cli.run("model", model, Cli.ROOT.resolve("examples/" + model + ".yaml"), "--json")
                .json()
                .at(pointer)
                .asDouble())
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @EnumSource(Model.class)
  void everyExampleDrawsItsFigureAndWritesCsv(Model model) throws IOException {
    Path page = folder.resolve("page.html");
    Cli result =
        Cli.run(
            "model",
            model,
            Cli.ROOT.resolve("examples/" + model + ".yaml"),
            "--html",
            page,
            "--csv");
    assertThat(result.out().lines().map(line -> line.split(",").length))
        .hasSizeGreaterThan(5)
        .containsOnly(result.out().lines().findFirst().orElseThrow().split(",").length);
    assertThat(Files.readString(page))
        .contains("data-chart=\"0\"")
        .doesNotContainPattern("(src|href)=\"?(http|//)");
  }

  @Test
  void aMeterColoursListedPackets() throws IOException {
    JsonNode result =
        solve(
                "meter",
                "{cir: 800, cbs: 100, eir: 800, ebs: 100, colour_aware: true, packets: [{time: 0,"
                    + " bytes: 100, colour: yellow}, {time: 0, bytes: 100}, {time: 0, bytes:"
                    + " 100}]}")
            .json();
    assertThat(result.get("colours").toString()).isEqualTo("[\"yellow\",\"green\",\"red\"]");
  }

  @Test
  void aBadSpecNamesTheLineTheKeyAndTheFix() throws IOException {
    String good =
        "rates: [1, 2]\n"
            + "generator: [[-1, 1], [2, -2]]\n"
            + "buffer: 10\n"
            + "service: {type: exponential, rate: 3}\n";
    solve("aqm-losses", good.replace("-2]", "-3]"))
        .refuses("spec.yaml:2", "generator row 2", "set entry 2 to -2");
    solve("aqm-losses", good.replace("rate: 3", "rate: -3"))
        .refuses("spec.yaml:4", "rate must be a number above 0");
    solve("aqm-losses", good + "bufer: 3").refuses("spec.yaml:5", "bufer: unknown key", "buffer");
    solve("aqm-losses", good.replace("10", "1e9")).refuses("buffer", "1000000");
    solve("mm1", "{arrival: 5, service: 3}").refuses("lower arrival or raise service");
    solve("slotted", "{sources: [{probability: 0.5}], beta: 0.5, J: 100000, slots: [1e9]}")
        .refuses("too large", "limit");
  }
}
