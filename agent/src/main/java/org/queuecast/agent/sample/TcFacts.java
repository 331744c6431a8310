package org.queuecast.agent.sample;

/**
 * The facts in the {@link Placement} of a Linux queue. Its shaper sets its rate, and its packets
 * wait in its holder; they may be one qdisc.
 */
public final class TcFacts {
  public static final String DIALECT = "tc";
  public static final String DEVICE = "device";
  public static final String MTU = "mtu";

  /** The shaper's kind, such as tbf, htb or police; absent if the link's own speed is the limit. */
  public static final String SHAPER = "shaper";

  /** How tc names it, such as "parent 1:1 classid 1:10". */
  public static final String SHAPER_AT = "shaper_at";

  /** Its arguments as they are. */
  public static final String SHAPER_NOW = "shaper_now";

  /** Those of them that a change of rate must repeat. */
  public static final String SHAPER_KEPT = "shaper_kept";

  /**
   * The holder's kind; "default" for the FIFO that a class or a tbf makes for itself, and absent if
   * there is no qdisc.
   */
  public static final String HOLDER = "holder";

  public static final String HOLDER_AT = "holder_at";
  public static final String HOLDER_NOW = "holder_now";

  /** The place that the holder hangs from, such as "parent 1:10"; absent if tc cannot name it. */
  public static final String HOLDER_UNDER = "holder_under";

  /** The seconds for which netem holds each packet. */
  public static final String DELAY = "delay";

  private TcFacts() {}
}
