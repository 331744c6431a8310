package org.queuecast.agent.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.queuecast.agent.testing.Frames;
import org.queuecast.agent.testing.Lab;
import org.queuecast.agent.testing.LabTest;

class CaptureIT extends LabTest {
  private static final String CONFIG =
      """
      captures: [{name: tap, interface: v0, direction: in, filter: tcp, split: dscp}]
      defaults: {link_rate: 4M, buffer: 60}
      queues:
        - match: tap/v0
          red: {min: 10, max: 40}
          class_red: [{name: gold, dscp: [10, 46], min: 40, max: 60}, {name: rest, min: 5, max: 30}]
          meter: {cir: 2M, cbs: 20KB, pir: 5M, pbs: 20KB}
          wfq: {priority: [46], queues: [{name: gold, dscp: [10], weight: 1}, {name: rest, weight: 2}]}
          tcp: {}
      """;

  @Test
  void takesAllFiveModelsFromACaptureToInfluxDb() throws Exception {
    String far = lab.isolate();
    int influx = Lab.port();
    int port = Lab.port();
    lab.influx(influx);
    List<Frames.Frame> frames =
        Frames.transfers(10).stream()
            .map(
                frame ->
                    new Frames.Frame(
                        frame.nanos(),
                        Arrays.copyOf(frame.data(), frame.wireBytes()),
                        frame.wireBytes()))
            .toList();
    Files.write(lab.folder.resolve("flows.pcap"), Frames.pcap(frames));
    Lab.Running agent =
        lab.agent(
            port,
            "run --data data --config "
                + lab.file("q.yaml", CONFIG)
                + " --bucket qc --influx http://127.0.0.1:"
                + influx);
    Lab.eventually(() -> assertThat(lab.get(port, "/api/queues")).contains("tap/v0"));
    lab.run(far + "tcpreplay -q -T nano -i v1 flows.pcap");
    ThrowingFunction result =
        where ->
            lab.number(
                influx,
                "SELECT last("
                    + where
                        .replace(":", ") FROM queuecast_class WHERE model = '")
                        .replace("/", "' AND class = '")
                    + "'");
    Lab.eventually(
        () -> {
          assertThat(result.apply("loss_ratio:red/all")).isStrictlyBetween(0.0, 0.6);
          assertThat(result.apply("loss_ratio:class_red/gold"))
              .isLessThan(result.apply("loss_ratio:class_red/rest"));
          assertThat(result.apply("share:meter/green")).isStrictlyBetween(0.1, 0.9);
          assertThat(result.apply("throughput_bps:wfq/rest")).isStrictlyBetween(1e4, 2e6);
          assertThat(result.apply("throughput_bps:tcp/all")).isCloseTo(4e6, withinPercentage(15));
          assertThat(result.apply("retry_rate:congestion_rate/all")).isPositive();
        });
    Lab.eventually(
        () ->
            assertThat(lab.json(port, "/api/queues").findValuesAsText("offered_packets"))
                .containsOnly("0.0"));
    agent.terminate();
    assertThat(
            lab.number(
                influx, "SELECT max(congestion_rate) FROM queuecast_forecast WHERE queue = 'v0'"))
        .isPositive();
    assertThat(
            lab.number(
                influx, "SELECT sum(offered_packets) FROM queuecast_queue WHERE queue = 'v0'"))
        .isEqualTo(frames.size());
    assertThat(
            lab.number(
                influx,
                "SELECT sum(offered_packets) FROM queuecast_queue WHERE queue = 'v0 dscp 46'"))
        .isEqualTo(frames.stream().filter(frame -> frame.data()[15] == (byte) (46 << 2)).count());
    assertThat(
            lab.number(
                influx,
                "SELECT last(capture_dropped_total) FROM queuecast_queue WHERE queue = 'v0'"))
        .isZero();
  }

  private interface ThrowingFunction {
    double apply(String text) throws Exception;
  }

  @Test
  void saysHowToGetWhatIsMissing() throws Exception {
    lab.isolate();
    String check =
        Lab.PROGRAM + " check --data data " + lab.file("q.yaml", CONFIG) + " || echo failed";
    assertThat(lab.run("setpriv --bounding-set=-net_raw " + check))
        .contains("q.yaml:1", "AmbientCapabilities=CAP_NET_RAW", "failed");
    assertThat(lab.run("JAVA_OPTS=-Dorg.pcap4j.core.pcapLibName=absent " + check))
        .contains("apt-get install libpcap0.8", "failed");
  }
}
