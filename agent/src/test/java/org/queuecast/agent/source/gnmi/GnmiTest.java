package org.queuecast.agent.source.gnmi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.testing.Finds;
import org.queuecast.agent.testing.RecordingFeeds;

public class GnmiTest {
  private static final List<PathTable> TABLES = PathTable.builtIn();
  static final int UNSIGNED = 3;
  private static final int JSON = 10;
  private static final int JSON_IETF = 11;

  /** The device's clock is years behind. */
  private static final long DEVICE_SECONDS = 946_684_800;

  private final RecordingFeeds feeds = new RecordingFeeds();
  private final Device device =
      new Device(
          new GnmiSource(
              "edge",
              new HostPort("127.0.0.1", 1),
              Optional.empty(),
              "",
              Secret.NONE,
              2,
              List.of(),
              TABLES,
              ""));

  /** Returns a protobuf message from fields' numbers and their values. */
  private static byte[] message(Object... fields) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (int k = 0; k < fields.length; k += 2) {
      if (fields[k + 1] instanceof Long number) {
        out.writeUInt64((int) fields[k], number);
      } else {
        out.writeByteArray(
            (int) fields[k],
            fields[k + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) fields[k + 1]);
      }
    }
    out.flush();
    return bytes.toByteArray();
  }

  private static byte[] path(String path) throws IOException {
    ByteArrayOutputStream elements = new ByteArrayOutputStream();
    for (String element : path.split("/")) {
      String[] parts = element.split("=");
      elements.writeBytes(
          message(
              3,
              parts.length == 1
                  ? message(1, parts[0])
                  : message(1, parts[0], 2, message(1, "name", 2, parts[1]))));
    }
    return elements.toByteArray();
  }

  static byte[] counters(int encoding, long seconds) throws IOException {
    long bytes = seconds * 50_000_000;
    String json =
        (encoding == JSON
                ? "{'counters': {'out-octets': %d}}"
                : "{'openconfig-interfaces:counters': {'out-octets': '%d'}}")
            .replace('\'', '"');
    byte[] update =
        encoding == UNSIGNED
            ? message(1, path("state/counters/out-octets"), 3, message(UNSIGNED, bytes))
            : message(1, path("state"), 3, message(encoding, json.formatted(bytes)));
    return message(
        1,
        message(
            1,
            (DEVICE_SECONDS + seconds) * 1_000_000_000,
            2,
            path("interfaces/interface=et1"),
            4,
            update));
  }

  private void hear(byte[] response, double now) throws IOException {
    Wire.Notification notification = Wire.read(response);
    TABLES.forEach(table -> device.take(table, notification, now));
    device.tick(feeds, now + 0.7, table -> true);
  }

  @ParameterizedTest
  @ValueSource(ints = {UNSIGNED, JSON, JSON_IETF})
  void ratesComeFromTheDevicesClockInEveryEncodingUntilThePortIsDeleted(int encoding)
      throws IOException {
    for (int k = 1; k < 20; k++) {
      hear(counters(encoding, 2 * k), 1.8e9 + 2 * k + 0.6 * (k % 2));
    }
    RecordingFeeds.Queue port = feeds.queues.get("et1");
    assertThat(port.bytesPerSecond())
        .hasSizeGreaterThan(14)
        .allSatisfy(rate -> assertThat(rate).isCloseTo(50e6, withinPercentage(0.1)));
    hear(message(1, message(5, path("interfaces/interface=et1"))), 1.8e9 + 41);
    assertThat(port.closed).isTrue();
  }

  @Test
  void leavesThatAreStampedWithTheirLastChangeStillGiveSamplesAndTheNegotiatedSpeed()
      throws IOException {
    byte[] speed =
        message(
            1,
            message(
                1,
                1_000_000_000L,
                2,
                path("interfaces/interface=et1"),
                4,
                message(
                    1, path("ethernet/state/negotiated-port-speed"), 3, message(1, "SPEED_10GB"))));
    byte[] discards =
        message(
            1,
            message(
                1,
                1_000_000_000L,
                2,
                path("interfaces/interface=et1"),
                4,
                message(1, path("state/counters/out-discards"), 3, message(UNSIGNED, 0L))));
    for (int k = 1; k < 20; k++) {
      for (byte[] response : List.of(speed, counters(UNSIGNED, 2 * k), discards)) {
        Wire.Notification notification = Wire.read(response);
        double now = 1.8e9 + 2 * k;
        TABLES.forEach(table -> device.take(table, notification, now));
      }
      device.tick(feeds, 1.8e9 + 2 * k + 0.7, table -> true);
    }
    assertThat(feeds.queues.get("et1").bytesPerSecond())
        .hasSizeGreaterThan(14)
        .allSatisfy(rate -> assertThat(rate).isCloseTo(50e6, withinPercentage(0.1)));
    assertThat(feeds.queues.get("et1").link.bitsPerSecond()).isEqualTo(1e10);
  }

  /** Takes responses that each follow a byte of their length. */
  public static void fuzzerTestOneInput(byte[] input) {
    GnmiTest test = new GnmiTest();
    for (int at = 0; at < input.length; at += 1 + (input[at] & 0xff)) {
      try {
        test.hear(
            Arrays.copyOfRange(input, at + 1, at + 1 + (input[at] & 0xff)), 1.8e9 + at / 50.0);
      } catch (IOException refused) {
        assertThat(refused).message().isNotBlank();
      }
    }
    test.feeds.assertPossible();
  }

  @Test
  void noMessageGivesAnImpossibleSample() throws IOException {
    ByteArrayOutputStream seed = new ByteArrayOutputStream();
    for (int k = 0; k < 6; k++) {
      byte[] response = counters(k % 2 == 0 ? UNSIGNED : JSON_IETF, 2 * k + 2);
      seed.write(response.length);
      seed.writeBytes(response);
    }
    Finds.of("GnmiTest", seed.toByteArray()).forEach(GnmiTest::fuzzerTestOneInput);
  }
}
