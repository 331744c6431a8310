package org.queuecast.agent.source.file;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.sample.packet.Packet;
import org.queuecast.agent.source.file.export.Archive;
import org.queuecast.agent.testing.Frames;
import org.queuecast.sample.Sample;

class TraceFileTest {
  private static final List<Frames.Frame> FRAMES =
      List.of(
          Frames.ethernet(0, 46, 1, 0, false, 1446),
          Frames.ethernet(1.5, 46, 1, 0, false, 46),
          Frames.ethernet(1.25, 46, 1, 0, false, 146));
  private static final List<String> PACKETS = List.of("0.0 1500", "1.25 200", "1.5 100");

  @TempDir private Path folder;
  private final List<Integer> dscps = new ArrayList<>();

  private List<String> read(byte[] content) throws IOException {
    List<String> seen = new ArrayList<>();
    new TraceFile(
            Files.write(folder.resolve("trace"), content), true, "", Archive.Choice.NONE, 1500)
        .read(
            new TraceListener() {
              @Override
              public void statedRate(double bitsPerSecond) {}

              @Override
              public void begin(double epochSeconds) {}

              @Override
              public void history(Archive archive) {
                seen.add("history");
              }

              @Override
              public void packet(double seconds, Packet packet) {
                seen.add(seconds + " " + packet.bytes);
                dscps.add(packet.dscp);
              }

              @Override
              public void sample(Sample sample) {
                seen.add(
                    sample.time()
                        + " "
                        + sample.offeredPackets()
                        + " "
                        + sample.offeredBytes()
                        + " "
                        + sample.dropped());
              }
            },
            share -> {});
    return seen;
  }

  @Test
  void readsEveryKindOfCaptureInOrder() throws IOException {
    for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
      assertThat(read(Frames.pcap(order, true, 1, FRAMES))).isEqualTo(PACKETS);
      assertThat(read(Frames.pcap(order, false, 1, FRAMES))).isEqualTo(PACKETS);
    }
    assertThat(
            read(
                Frames.join(
                    Frames.section(BIG_ENDIAN, 9, FRAMES.subList(0, 1)),
                    Frames.section(LITTLE_ENDIAN, 3, FRAMES.subList(1, 3)))))
        .isEqualTo(PACKETS);
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(Frames.pcap(FRAMES));
    }
    assertThat(read(zipped.toByteArray())).isEqualTo(PACKETS);
  }

  @ParameterizedTest
  @CsvSource({
    "1,M 8100 0005 0800",
    "1,M 88a8 0005 8100 0006 0800",
    "1,M 8847 00001040 00002140",
    "1,M 8864 110000010000 0021",
    "101,''",
    "113,M 0000 0800",
    "276,0800 M 000000000000"
  })
  void findsIpBehindEveryLinkHeader(int linkType, String link) throws IOException {
    String header = link.replace("M", "00".repeat(12));
    byte[] six =
        Frames.hex(header.replace("0800", "86dd") + "6b80 0000 0014 0640" + "00".repeat(52));
    read(
        Frames.pcap(
            BIG_ENDIAN,
            false,
            linkType,
            List.of(
                new Frames.Frame(0, Frames.tcp(header, 46, 1, 0, false, 0), 99),
                new Frames.Frame(0, six, 99))));
    assertThat(dscps).containsExactly(46, 46);
  }

  @Test
  void aCutOffFileGivesWhatCameBefore() throws IOException {
    byte[] whole = Frames.pcap(FRAMES);
    assertThat(read(Arrays.copyOf(whole, whole.length - 5))).containsExactly("0.0 1500", "1.5 100");
    assertThat(read("time,bytes\n0,1500\n1.2".getBytes(UTF_8))).containsExactly("0.0 1500");
  }

  @Test
  void refusesPacketsWithoutATimeAndAbsurdLengths() {
    byte[] simple =
        Frames.join(
            Frames.section(BIG_ENDIAN, 6, FRAMES),
            Frames.hex("00000003 00000010 00000000 00000010"));
    assertThatThrownBy(() -> read(simple))
        .hasMessageContaining("Simple Packet Block has no timestamp");
    byte[] huge = ByteBuffer.wrap(Frames.pcap(FRAMES)).putInt(32, -1).array();
    assertThatThrownBy(() -> read(huge)).hasMessageContainingAll("byte 24", "limit of 1 MiB");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufefftime,bytes\r\n0,1500\r\n1.25,200\r\n1.5,100",
        "My trace\n\n Bytes ; TIME \n1.500;0\n;\n200;1,25\n100;1,5\n",
        "time\tbytes\n0\t1,500\n1.25\t200\n1.5\t100\n",
        "\"No.\",\"Time\",\"Source\",\"Length\",\"Info\"\n"
            + "\"1\",\"0.000000\",\"a\",\"1500\",\"x, \"\"y\"\"\"\n"
            + "\"2\",\"1.250000\",\"a\",\"200\",\"\"\n"
            + "\"3\",\"1.500000\",\"a\",\"100\",\"\"\n",
        "time,bytes\n"
            + "2024-02-01T23:59:59Z,1500\n"
            + "2024-02-02T01:00:00.25+01:00,200\n"
            + "2024-02-02 00:00:00.5,100\n",
        "time,bytes\n"
            + "01/02/2024 23:59:59,1500\n"
            + "02/02/2024 00:00:00.25,200\n"
            + "02/02/2024 00:00:00.5,100\n",
        "time,bytes\n"
            + "1/2/2024 11:59:59 PM,1500\n"
            + "1/3/2024 12:00:00.25 AM,200\n"
            + "1/3/2024 12:00:00.5 AM,100\n",
        "time,bytes\n"
            + "\"Feb  1, 2024 23:59:59.000000000 CET\",1500\n"
            + "2-Feb-2024 00:00:00.25 CET,200\n"
            + "\"02.02.2024 00:00:00,5 CET\",100\n",
        "time,bytes\n23:59:59,1500\n00:00:00.25,200\n00:00:00.5,100\n"
      })
  void readsCsvAsPeopleSaveIt(String text) throws IOException {
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      assertThat(read(text.getBytes(charset))).isEqualTo(PACKETS);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time;bytes/1,500;64/|:2: time: '1,500' is ambiguous",
        "time,bytes/0,1/1e8,1/|:3: time jumps ahead",
        "time,bytes/99,1/0,1/|:3: time goes back",
        "time,bytes/0,-4/|:2: bytes:",
        "time,bytes/#REF!,4/|:2: time: '#REF!'",
        "time,bytes/0,5,64/|:2: has 3 cells",
        "when,what/0,1/|no CSV header"
      })
  void saysWhereAndWhyACsvCannotBeRead(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n').getBytes(UTF_8)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aGaugeThatIsAlwaysEmptyIsAbsent() throws IOException {
    String text =
        "time,sent_packets,sent_bytes,dropped_packets,queue_packets\n0,0,0,0,\n1,20,20000,2,\n";
    assertThat(read(text.getBytes(UTF_8))).containsExactly("1.0 22.0 22000.0 2.0");
    assertThatThrownBy(() -> read((text + "2,40,40000,2,5\n").getBytes(UTF_8)))
        .hasMessageContaining("trace:2: queue_packets: is empty");
  }

  @Test
  void countersWrapOrAreClearedWithoutABurst() throws IOException {
    String text =
        "time,sent_packets,sent_bytes,dropped_packets,queue_packets\n"
            + "0,900,4294960000,0,0\n"
            + "1,920,12704,2,3\n"
            + "2,5,5000,0,0\n"
            + "3,25,25000,0,0\n";
    assertThat(read(text.getBytes(UTF_8)))
        .containsExactly("1.0 25.0 25000.0 2.0", "3.0 20.0 20000.0 0.0");
  }
}
