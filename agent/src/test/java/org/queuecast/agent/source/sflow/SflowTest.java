package org.queuecast.agent.source.sflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.queuecast.agent.testing.Finds;
import org.queuecast.agent.testing.RecordingFeeds;

public class SflowTest {
  private static final long BYTES_PER_SECOND = 50_000_000;

  private final RecordingFeeds feeds = new RecordingFeeds();
  private final Agents agents = new Agents(2, feeds);

  /**
   * Returns a datagram with a flow sample, and then port 5's counters after so many seconds of
   * uptime.
   */
  private static byte[] datagram(int agent, boolean expanded, long seconds) {
    ByteBuffer out = ByteBuffer.allocate(300).putInt(5).putInt(expanded ? 2 : 1);
    out.put(expanded ? new byte[12] : new byte[0])
        .putInt(0xc0000200 + agent)
        .putLong(seconds)
        .putInt((int) (1000 * seconds))
        .putInt(2);
    out.putInt(1).putInt(4).putInt(0);
    out.putInt(expanded ? 4 : 2)
        .putInt(expanded ? 124 : 120)
        .put(new byte[expanded ? 12 : 8])
        .putInt(2);
    out.putInt(2000).putInt(4).putInt(0);
    out.putInt(1)
        .putInt(88)
        .putInt(5)
        .putInt(6)
        .putLong(1_000_000_000)
        .putInt(1)
        .putInt(3)
        .put(new byte[32]);
    out.putLong(seconds * BYTES_PER_SECOND)
        .putInt((int) (seconds * BYTES_PER_SECOND / 1000))
        .putInt(-1)
        .putInt(-1)
        .putInt(0)
        .putLong(0);
    return Arrays.copyOf(out.array(), out.position());
  }

  private void hear(byte[] datagram, double arrival) {
    Datagram.read(ByteBuffer.wrap(datagram))
        .orElse(List.of())
        .forEach(counted -> agents.take(counted, arrival));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lostRepeatedAndLateDatagramsAndARestartLeaveTheRateRight(boolean expanded) {
    long[] uptimes = {1000, 1010, 1020, 1020, 1040, 1030, 1050, 1060, 5, 15, 25, 35, 45};
    double[] arrivals = {0, 10, 20, 20.1, 40, 40.1, 50, 60, 100, 110, 120, 130, 140};
    for (int k = 0; k < uptimes.length; k++) {
      hear(datagram(1, expanded, uptimes[k]), 1.8e9 + arrivals[k]);
    }
    RecordingFeeds.Queue port = feeds.queues.get(expanded ? "::c000:201/5" : "192.0.2.1/5");
    assertThat(port.bytesPerSecond())
        .hasSizeGreaterThanOrEqualTo(7)
        .allSatisfy(rate -> assertThat(rate).isCloseTo(BYTES_PER_SECOND, withinPercentage(1)));
  }

  @Test
  void agentsBeyondTheLimitArePassedOver() {
    for (int k = 0; k < 12; k++) {
      hear(datagram(k % 3, false, 10 + k / 3 * 10), k / 3 * 10);
    }
    assertThat(feeds.queues).containsOnlyKeys("192.0.2.0/5", "192.0.2.1/5");
  }

  /**
   * Takes datagrams that each follow a byte of their length, and sees that no impossible sample
   * comes of them.
   */
  public static void fuzzerTestOneInput(byte[] input) {
    SflowTest test = new SflowTest();
    for (int at = 0; at < input.length; at += 1 + (input[at] & 0xff)) {
      test.hear(Arrays.copyOfRange(input, at + 1, at + 1 + (input[at] & 0xff)), at / 16.0);
    }
    test.feeds.assertPossible();
  }

  @Test
  void noDatagramGivesAnImpossibleSample() throws IOException {
    ByteArrayOutputStream seed = new ByteArrayOutputStream();
    for (int k = 1; k < 6; k++) {
      seed.write(datagram(1, false, 10 * k).length);
      seed.writeBytes(datagram(1, false, 10 * k));
    }
    Finds.of("SflowTest", seed.toByteArray()).forEach(SflowTest::fuzzerTestOneInput);
  }
}
