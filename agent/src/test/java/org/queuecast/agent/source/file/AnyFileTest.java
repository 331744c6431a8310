package org.queuecast.agent.source.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.queuecast.agent.command.LayoutsTest;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.sample.packet.Packet;
import org.queuecast.agent.source.file.export.Archive;
import org.queuecast.agent.testing.Finds;
import org.queuecast.agent.testing.Frames;
import org.queuecast.sample.Sample;

/** Whatever a file holds, it gives possible samples or a clear error. */
public class AnyFileTest implements TraceListener {
  private static final Path FILE =
      Path.of(
          System.getProperty("java.io.tmpdir"), "queuecast-fuzz-" + ProcessHandle.current().pid());

  private static final String DUMP =
      "<rrd><step>300</step><lastupdate>1700000100</lastupdate><ds><name>OUTOCTETS</name><type>DERIVE</type></ds>"
          + "<rra><cf>AVERAGE</cf><pdp_per_row>1</pdp_per_row><database><row><v>1e3</v></row><row><v>NaN</v></row><row><v>5</v></row></database></rra></rrd>";

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    try {
      new TraceFile(Files.write(FILE, input), true, "", Archive.Choice.NONE, TraceFile.USUAL_MTU)
          .read(new AnyFileTest(), share -> {});
    } catch (BadInputException refused) {
      assertThat(refused).hasMessageContaining("queuecast-fuzz");
    } finally {
      Files.delete(FILE);
    }
  }

  @Test
  @Tag("slow")
  void noFileCrashesTheReaders() throws IOException {
    List<Frames.Frame> frames = Frames.transfers(0.1).subList(0, 3);
    Stream<String> texts =
        Stream.of(
            DUMP,
            "1700000100 1 2\n1700000100 5 6 7 8\n1699999800 5 6 7 8\n1699999500 5 6 7 8\n",
            "\"Time\";\"Out (speed)\"\n"
                + "31.01.2026 10:00:00;\"1,5 Mbit/s\"\n"
                + "31.01.2026 10:05:00;2 kb/s\n",
            "time,sent_packets,sent_bytes,dropped_packets\n0,0,0,0\n1,5,5000,1\n2,9,9000,1\n",
            "time,bytes\n0.5,100\n0.7,1500\n");
    Stream<byte[]> captures =
        Stream.of(Frames.pcap(frames), Frames.section(ByteOrder.BIG_ENDIAN, 6, frames));
    for (byte[] input :
        Finds.of(
            "AnyFileTest",
            Stream.concat(
                    Stream.concat(texts, LayoutsTest.layouts(3).values().stream())
                        .map(text -> text.getBytes(UTF_8)),
                    captures)
                .toArray(byte[][]::new))) {
      fuzzerTestOneInput(input);
    }
  }

  @Override
  public void statedRate(double bitsPerSecond) {}

  @Override
  public void begin(double epochSeconds) {}

  @Override
  public void history(Archive archive) {
    archive.link(Archive.Choice.NONE).samples(1e9, this::sample);
  }

  @Override
  public void packet(double seconds, Packet packet) {
    assertThat(seconds).isNotNegative().isFinite();
  }

  @Override
  public void sample(Sample sample) {
    assertThat(sample.duration()).isPositive().isFinite();
    assertThat(new double[] {sample.offeredPackets(), sample.offeredBytes(), sample.dropped()})
        .matches(all -> Arrays.stream(all).allMatch(value -> value >= 0 && Double.isFinite(value)));
  }
}
