package org.queuecast.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.queue.DropCurve;
import org.queuecast.tcp.TcpBottleneck.Period;
import org.queuecast.tcp.TcpBottleneck.Source;

class TcpBottleneckTest {
  private static TcpBottleneck paper(int buffer, double mbps, double scale) {
    List<Source> sources =
        new ArrayList<>(List.of(Source.udp(0.4 * scale), Source.reno(1, 0.2 * scale, 200, 43)));
    IntStream.rangeClosed(12, 28)
        .forEach(k -> sources.add(Source.reno(1, k * 0.01 * scale, 200, 43)));
    return new TcpBottleneck(mbps, buffer, 1500, DropCurve.tail(), sources);
  }

  private static void assertClose(
      String rival,
      Period model,
      double queue,
      double throughput,
      double drops,
      double queuePercent) {
    System.out.printf(
        "%s: queue %.2f / %.2f, throughput %.4f / %.4f, drops %.4f / %.4f%n",
        rival,
        model.meanQueue(),
        queue,
        model.throughputMbps(),
        throughput,
        model.dropRatio(),
        drops);
    assertThat(model.meanQueue()).isCloseTo(queue, withinPercentage(queuePercent));
    assertThat(model.throughputMbps()).isCloseTo(throughput, withinPercentage(10));
    assertThat(model.dropRatio()).isCloseTo(drops, within(0.03));
  }

  @ParameterizedTest
  @CsvSource({
    "20,1,1,17.30,0.9975,0.1448",
    "30,1,1,26.92,0.9975,0.1271",
    "40,1,1,36.27,0.9975,0.1114",
    "50,1,1,45.30,0.9975,0.0969",
    "30,0.4,1,28.18,0.4000,0.2412",
    "30,0.7,1,27.52,0.6989,0.1563",
    "30,1.3,1,26.21,1.2961,0.1100",
    "30,1.6,1,25.10,1.5902,0.0916",
    "30,1,0.5,25.07,0.9957,0.0936",
    "30,1,1.5,27.56,0.9985,0.1494"
  })
  void agreesWithNs2(
      int buffer, double mbps, double scale, double queue, double throughput, double drops) {
    assertClose(
        "ns-2", Period.over(paper(buffer, mbps, scale).run(60, 60)), queue, throughput, drops, 10);
  }

  @ParameterizedTest
  @CsvSource({"30,1", "50,1", "30,1.6"})
  @Tag("slow")
  void agreesWithAPacketSimulation(int buffer, double mbps) {
    TcpBottleneck link = paper(buffer, mbps, 1);
    double[] simulated = new RenoSimulation(link, new Random(4)).run(600);
    assertClose(
        "simulation", Period.over(link.run(600, 60)), simulated[0], simulated[1], simulated[2], 10);
  }

  @Test
  void theQueueFollowsSourcesThatStartAndStopAndAnAqmShortensIt() {
    List<Source> sources = List.of(Source.udp(0.3), Source.reno(10, 1, 100, 43).between(10, 20));
    List<Period> tail = new TcpBottleneck(2, 40, 1500, DropCurve.tail(), sources).run(30, 6);
    List<Period> red =
        new TcpBottleneck(2, 40, 1500, DropCurve.gentleRed(5, 15, 0.1), sources).run(30, 6);
    assertThat(tail.get(1).throughputMbps()).isCloseTo(0.3, withinPercentage(1));
    assertThat(tail.get(3).throughputMbps()).isCloseTo(2, withinPercentage(1));
    assertThat(tail.get(5).meanQueue()).isLessThan(1);
    assertThat(red.get(3).meanQueue()).isLessThan(tail.get(3).meanQueue() / 2);
  }
}
