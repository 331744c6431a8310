package org.queuecast.agent.source.capture;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface;
import org.queuecast.agent.sample.packet.Headers;
import org.queuecast.agent.sample.packet.Packet;

/**
 * An open capture. pcap4j opens, filters and counts. Packets are fetched by pcap_next_ex on its
 * handle, because even pcap4j's raw reads allocate native memory and several objects for each.
 */
final class Pcap implements AutoCloseable {
  /** Enough for stacked tags, IPv6 and TCP's fixed header. */
  private static final int SNAP_BYTES = 128;

  static final int TIMEOUT_MILLIS = 10;

  private static final class Direct {
    static {
      com.sun.jna.FunctionMapper names = (library, method) -> "pcap_next_ex";
      String library =
          System.getProperty(
              "org.pcap4j.core.pcapLibName", Platform.isWindows() ? "wpcap" : "pcap");
      Native.register(
          Direct.class,
          NativeLibrary.getInstance(
              library, Map.of(com.sun.jna.Library.OPTION_FUNCTION_MAPPER, names)));
    }

    static native int next(Pointer handle, Pointer header, Pointer data);
  }

  /**
   * Reads absolute addresses as offsets from zero, which needs no pointer object for each packet.
   */
  private static final Pointer ADDRESS_SPACE = new Pointer(0);

  private final PcapHandle handle;
  private final Pointer raw;
  private final int linkType;
  private final int mtu;
  private final long nanosPerUnit = Platform.isLinux() ? 1 : 1000;
  private final Memory results = new Memory(16);
  private final Pointer dataResult = results.share(8);
  private final ByteBuffer addresses = results.getByteBuffer(0, 16).order(ByteOrder.nativeOrder());
  private final byte[] headerBytes = new byte[24];
  private final ByteBuffer header = ByteBuffer.wrap(headerBytes).order(ByteOrder.nativeOrder());
  private final byte[] data = new byte[SNAP_BYTES];

  Pcap(CaptureSource source) throws IOException {
    handle = open(source);
    try {
      // The kernel cuts packets short only through a filter, so an empty one is set too.
      handle.setFilter(source.filter(), BpfProgram.BpfCompileMode.OPTIMIZE);
      handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
      Field field = PcapHandle.class.getDeclaredField("handle");
      field.setAccessible(true);
      raw = (Pointer) field.get(handle);
      linkType = handle.getDlt().value();
      NetworkInterface device = NetworkInterface.getByName(source.device());
      mtu = device != null ? device.getMTU() : sysfsMtu(source.device());
    } catch (PcapNativeException | NotOpenException | ReflectiveOperationException e) {
      handle.close();
      throw new IOException(
          "cannot use the filter '" + source.filter() + "': " + e.getMessage(), e);
    }
  }

  /** Java does not list an interface without an address, which is what a mirror port is. */
  private static int sysfsMtu(String device) throws IOException {
    Path file = Path.of("/sys/class/net", device.replaceAll("[^\\w.@-]", ""), "mtu");
    return Files.exists(file) ? Integer.parseInt(Files.readString(file).strip()) : 1500;
  }

  private static PcapHandle open(CaptureSource source) throws IOException {
    try {
      PcapHandle.Builder builder =
          new PcapHandle.Builder(source.device())
              .snaplen(SNAP_BYTES)
              .bufferSize(source.kernelBufferBytes())
              .timeoutMillis(TIMEOUT_MILLIS);
      builder.promiscuousMode(
          source.promiscuous() && !source.device().equals("any")
              ? PcapNetworkInterface.PromiscuousMode.PROMISCUOUS
              : PcapNetworkInterface.PromiscuousMode.NONPROMISCUOUS);
      if (Platform.isLinux()) {
        builder.timestampPrecision(PcapHandle.TimestampPrecision.NANO);
      }
      if (!source.direction().equals("both")) {
        builder.direction(
            source.direction().equals("in")
                ? PcapHandle.PcapDirection.IN
                : PcapHandle.PcapDirection.OUT);
      }
      return builder.build();
    } catch (LinkageError e) {
      throw new IOException(
          "libpcap is missing: run 'sudo apt-get install libpcap0.8' or 'sudo dnf install libpcap';"
              + " on Windows, install Npcap",
          e);
    } catch (PcapNativeException e) {
      String message = String.valueOf(e.getMessage());
      if (!message.matches("(?is).*permi.*")) {
        throw new IOException(
            "cannot capture on "
                + source.device()
                + ": "
                + message
                + "; 'ip link' lists the interfaces",
            e);
      }
      throw new IOException(
          "capturing on "
              + source.device()
              + " needs CAP_NET_RAW. Under systemd, run 'sudo systemctl edit queuecast' and add"
              + " AmbientCapabilities=CAP_NET_RAW under [Service]. By hand, run 'sudo setpriv"
              + " --reuid=$(id -u) --regid=$(id -g) --init-groups --inh-caps=+net_raw"
              + " --ambient-caps=+net_raw queuecast run --config FILE'",
          e);
    }
  }

  /** Fills in the next packet, or returns false if none waits. */
  boolean next(Packet packet) throws IOException {
    int status = Direct.next(raw, results, dataResult);
    if (status < 0) {
      throw new IOException("the capture failed: the interface went down or was removed");
    }
    if (status == 0) {
      return false;
    }
    // struct pcap_pkthdr: a timeval of two C longs, then the captured and the original length.
    int word = Native.LONG_SIZE;
    ADDRESS_SPACE.read(addresses.getLong(0), headerBytes, 0, 2 * word + 8);
    long seconds = word == 8 ? header.getLong(0) : header.getInt(0);
    packet.set(
        seconds * 1_000_000_000 + header.getInt(word) * nanosPerUnit, header.getInt(2 * word + 4));
    int captured = Math.min(SNAP_BYTES, header.getInt(2 * word));
    ADDRESS_SPACE.read(addresses.getLong(8), data, 0, captured);
    Headers.parse(linkType, data, 0, captured, packet);
    return true;
  }

  /** Returns libpcap's count of packets that found its buffer full. */
  long missed() throws IOException {
    try {
      return handle.getStats().getNumPacketsDropped();
    } catch (PcapNativeException | NotOpenException e) {
      throw new IOException("the capture failed: " + e.getMessage(), e);
    }
  }

  int mtu() {
    return mtu;
  }

  @Override
  public void close() {
    handle.close();
  }
}
