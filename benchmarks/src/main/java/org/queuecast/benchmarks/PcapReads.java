package org.queuecast.benchmarks;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;

/**
 * What a packet costs by pcap4j's public raw read, and by calling libpcap on its private handle as
 * the agent does.
 */
public final class PcapReads {
  private static final class Direct {
    static {
      FunctionMapper names = (library, method) -> "pcap_next_ex";
      Native.register(
          Direct.class,
          NativeLibrary.getInstance("pcap", Map.of(Library.OPTION_FUNCTION_MAPPER, names)));
    }

    static native int next(Pointer handle, Pointer header, Pointer data);
  }

  private PcapReads() {}

  /** Takes a capture file. */
  public static void main(String[] arguments)
      throws PcapNativeException, NotOpenException, ReflectiveOperationException {
    for (String way : List.of("warm-up", "public", "direct")) {
      try (PcapHandle handle = Pcaps.openOffline(arguments[0])) {
        double began = Usage.processorSeconds();
        long packets = way.equals("public") ? byPublic(handle) : direct(handle);
        if (!way.equals("warm-up")) {
          System.out.printf(
              "%s reads: %.0f ns a packet%n",
              way, 1e9 * (Usage.processorSeconds() - began) / (double) packets);
        }
      }
    }
  }

  private static long byPublic(PcapHandle handle) throws NotOpenException {
    long packets = 0;
    while (handle.getNextRawPacket() != null) {
      packets++;
    }
    return packets;
  }

  private static long direct(PcapHandle handle) throws ReflectiveOperationException {
    Field field = PcapHandle.class.getDeclaredField("handle");
    field.setAccessible(true);
    Pointer raw = (Pointer) field.get(handle);
    byte[] copy = new byte[60];
    long packets = 0;
    try (Memory header = new Memory(8);
        Memory data = new Memory(8)) {
      for (; Direct.next(raw, header, data) > 0; packets++) {
        header.getPointer(0).read(0, copy, 0, 24);
        data.getPointer(0).read(0, copy, 0, copy.length);
      }
    }
    return packets;
  }
}
