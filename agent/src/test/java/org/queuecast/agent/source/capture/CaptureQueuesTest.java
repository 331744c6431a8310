package org.queuecast.agent.source.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.agent.sample.packet.FlowTable;
import org.queuecast.agent.sample.packet.Headers;
import org.queuecast.agent.sample.packet.Packet;
import org.queuecast.agent.testing.Frames;
import org.queuecast.agent.testing.RecordingFeeds;

class CaptureQueuesTest {
  private static Packet parse(Frames.Frame frame) {
    Packet packet = new Packet().set(frame.nanos(), frame.wireBytes());
    Headers.parse(1, frame.data(), 0, frame.data().length, packet);
    return packet;
  }

  @Test
  void splitsSuperPacketsAndClassesAndMarksMissedPackets() throws IOException {
    RecordingFeeds feeds = new RecordingFeeds();
    CaptureQueues queues = new CaptureQueues("capture", "eth9", "dscp", feeds);
    Packet joined = parse(Frames.ethernet(0, 46, 1, 0, false, 14_700));
    queues.offer(joined, 1500);
    queues.offer(parse(Frames.ethernet(0.1, 0, 2, 0, false, 1460)), 1500);
    queues.missed(3, joined.nanos + 150_000_000);
    queues.advance(joined.nanos + 500_000_000);
    assertThat(feeds.queues).containsOnlyKeys("eth9", "eth9 dscp 46", "eth9 dscp 0");
    assertThat(feeds.queues.get("eth9 dscp 46").sum(1)).isEqualTo(11);
    assertThat(feeds.queues.get("eth9").sum(2)).isEqualTo(14_700 + 11 * 54 + 1514);
    assertThat(feeds.queues.get("eth9").sum(5))
        .isBetween(1.0, feeds.queues.get("eth9").samples.size() / 2.0);
  }

  @Test
  void aFloodOfOnePacketFlowsDoesNotPushOutRealOnes() {
    FlowTable table = new FlowTable();
    Random random = new Random(1);
    Packet flood = new Packet().set(0, 60);
    flood.dscp = 1;
    for (int k = 0; k < 1000; k++) {
      table.add(
          k * 0.01,
          parse(Frames.ethernet(0, 0, 1, 1000 * (k % 100 == 99 ? k - 1 : k), false, 1000)));
      for (int n = 0; k > 2 && n < 2000; n++) {
        flood.flow = random.nextLong();
        table.add(k * 0.01, flood);
      }
    }
    FlowSummary summary = table.summary(10);
    assertThat(summary.bulkTcpFlows()).isCloseTo(1, within(0.03));
    assertThat(summary.retransmissionsPerSecond()).isEqualTo(1);
    assertThat(summary.classes().stream().map(FlowSummary.DscpClass::flowsPerSecond))
        .containsExactly(0.1, 0.0);
  }
}
