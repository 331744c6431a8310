package org.queuecast.agent.source.qdisc;

import java.util.Locale;
import org.queuecast.sample.Buffer;

/**
 * What a qdisc, a class or a policer declares. Layouts are those of linux/pkt_sched.h.
 *
 * @param rate the bits a second that it is sure of, or for fq that one flow may reach; or NaN
 * @param ceiling those that it may reach, or NaN
 * @param limit its queue's limit
 * @param memoryBytes the most kernel memory that its packets may take, or 0
 * @param flowLimit the most packets of one flow, or 0
 * @param delaySeconds how long it holds every packet on purpose
 * @param words the arguments with which {@code tc} sets what advice may change, as it is now
 * @param kept those that a change of rate must repeat, or they would be reset
 */
record Options(
    double rate,
    double ceiling,
    Buffer limit,
    long memoryBytes,
    long flowLimit,
    double delaySeconds,
    String words,
    String kept) {
  static final Options NONE = limited(Buffer.UNKNOWN);

  /** The scheduler's clock, in which bucket depths are given. */
  static final double TICK_SECONDS = 64e-9;

  private static final int OPTIONS = 2;

  static Options read(Message m, String kind, boolean isClass) {
    int all = m.attribute(TcNode.FIXED, OPTIONS);
    if (isClass) {
      return kind.equals("htb") ? htb(m, all) : kind.equals("hfsc") ? hfsc(m, all) : NONE;
    }
    return switch (kind) {
      case "tbf" -> tbf(m, all);
      case "netem" -> netem(m, all);
      case "cake" -> cake(m, all);
      case "cbs" -> shaper(125 * m.u32(m.nested(all, 1), 12), Buffer.UNKNOWN, "", "");
      case "fq" ->
          new Options(
              m.number(all, 7) == 0xffffffffL ? Double.NaN : perSecond(m.number(all, 7)),
              Double.NaN,
              packets(m.number(all, 1)),
              0,
              m.number(all, 2),
              0,
              "limit " + m.number(all, 1) + " flow_limit " + m.number(all, 2),
              "");
      case "pfifo", "pfifo_head_drop", "skbprio" -> limited(packets(m.u32(all, 0)));
      case "bfifo" -> limited(bytes(m.u32(all, 0)));
      case "sfq" -> limited(packets(m.u32(all, 8)));
      case "red" -> limited(bytes(m.number(all, 1)));
      case "gred" -> limited(bytes(m.number(all, 5)));
      case "sfb" -> limited(packets(m.u32(m.nested(all, 1), 24)));
      case "choke", "fq_pie", "hhf" -> limited(packets(m.number(all, 1)));
      case "codel", "fq_codel", "pie" -> limited(packets(m.number(all, 2)));
      default -> NONE;
    };
  }

  private static Options tbf(Message m, int all) {
    int parms = m.nested(all, 1);
    long rate = Math.max(m.u32(parms, 8), m.u64(m.nested(all, 4), 0));
    long peak = Math.max(m.u32(parms, 20), m.u64(m.nested(all, 5), 0));
    String burst = "burst " + depth(m.u32(parms, 28), rate) + framing(m, parms);
    return shaper(
        rate,
        bytes(m.u32(parms, 24)),
        "rate "
            + bits(rate)
            + " "
            + burst
            + " limit "
            + m.u32(parms, 24)
            + (peak > 0 ? " peakrate " + bits(peak) + " mtu " + depth(m.u32(parms, 32), peak) : ""),
        burst);
  }

  /** Returns the framing that a struct tc_ratespec charges for. */
  private static String framing(Message m, int rateSpec) {
    // Its first eight bytes are cell_log, linklayer, overhead, cell_align and mpu.
    int overhead = m.u16(rateSpec, 2);
    int least = m.u16(rateSpec, 6);
    return (overhead > 0 ? " overhead " + overhead : "") + (least > 0 ? " mpu " + least : "");
  }

  private static Options htb(Message m, int all) {
    int parms = m.nested(all, 1);
    long rate = Math.max(m.u32(parms, 8), m.u64(m.nested(all, 6), 0));
    long ceiling = Math.max(m.u32(parms, 20), m.u64(m.nested(all, 7), 0));
    String kept =
        "burst "
            + depth(m.u32(parms, 24), rate)
            + " cburst "
            + depth(m.u32(parms, 28), ceiling)
            + " quantum "
            + m.u32(parms, 32)
            + " prio "
            + m.u32(parms, 40)
            + framing(m, parms);
    return new Options(
        perSecond(rate),
        perSecond(ceiling),
        Buffer.UNKNOWN,
        0,
        0,
        0,
        "rate " + bits(rate) + " ceil " + bits(ceiling) + " " + kept,
        kept);
  }

  /** Only a class with an upper limit has a rate of its own. */
  private static Options hfsc(Message m, int all) {
    String share = "ls " + curve(m, m.nested(all, 2));
    int upper = m.nested(all, 3);
    return upper < 0
        ? NONE
        : new Options(
            Double.NaN,
            perSecond(m.u32(upper, 8)),
            Buffer.UNKNOWN,
            0,
            0,
            0,
            share + " ul " + curve(m, upper),
            share);
  }

  private static String curve(Message m, int curve) {
    return "m1 "
        + bits(m.u32(curve, 0))
        + " d "
        + m.u32(curve, 4)
        + "us m2 "
        + bits(m.u32(curve, 8));
  }

  private static Options cake(Message m, int all) {
    long rate = m.u64(m.nested(all, 2), 0);
    long memory = m.number(Counts.own(m), 3);
    return new Options(
        perSecond(rate),
        perSecond(rate),
        Buffer.UNKNOWN,
        memory,
        0,
        0,
        "bandwidth " + bits(rate),
        "");
  }

  /** Its options are a struct of 24 bytes, and then attributes. */
  private static Options netem(Message m, int all) {
    long rate = Math.max(m.u32(m.nested(all, 24, 6), 0), m.u64(m.nested(all, 24, 8), 0));
    double latency =
        Math.max(
            (double) m.u32(all, 0) * TICK_SECONDS, (double) m.u64(m.nested(all, 24, 10), 0) / 1e9);
    double jitter = (double) m.u32(all, 20) * TICK_SECONDS;
    String kept =
        String.format(
                Locale.ROOT,
                "delay %.0fus %.0fus loss %.6f%% duplicate %.6f%%",
                latency * 1e6,
                jitter * 1e6,
                (double) m.u32(all, 8) * 100 / 0x1p32,
                (double) m.u32(all, 16) * 100 / 0x1p32)
            .replaceAll("(?<=us) 0us| \\w+ 0\\.0+%", "");
    return new Options(
        perSecond(rate),
        perSecond(rate),
        packets(m.u32(all, 4)),
        0,
        0,
        latency + jitter,
        kept + " rate " + bits(rate) + " limit " + m.u32(all, 4),
        kept);
  }

  static Options shaper(long bytesPerSecond, Buffer limit, String words, String kept) {
    return new Options(
        perSecond(bytesPerSecond), perSecond(bytesPerSecond), limit, 0, 0, 0, words, kept);
  }

  private static Options limited(Buffer limit) {
    return new Options(
        Double.NaN,
        Double.NaN,
        limit,
        0,
        0,
        0,
        limit.known() ? "limit " + (long) limit.amount() : "",
        "");
  }

  /** Returns the bytes in a bucket that takes so many ticks to fill. */
  static long depth(long ticks, long bytesPerSecond) {
    return Math.round((double) ticks * TICK_SECONDS * (double) bytesPerSecond);
  }

  static String bits(long bytesPerSecond) {
    return 8 * bytesPerSecond + "bit";
  }

  private static double perSecond(long bytes) {
    return bytes > 0 ? 8.0 * (double) bytes : Double.NaN;
  }

  private static Buffer packets(long count) {
    return count > 0 ? Buffer.packets((double) count) : Buffer.UNKNOWN;
  }

  static Buffer bytes(long count) {
    return count > 0 ? new Buffer((double) count, Buffer.Unit.BYTES) : Buffer.UNKNOWN;
  }
}
