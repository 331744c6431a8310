package org.queuecast.agent.source.capture;

import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.source.SourceKind;
import org.queuecast.sample.Link;

/** Live captures, under the config key {@code captures}. */
public final class CaptureKind implements SourceKind {
  private static final double USUAL_KERNEL_BUFFER = 64 << 20;

  @Override
  public String keys() {
    return "captures";
  }

  @Override
  public void read(Node root, Context config) {
    for (Node node : root.get("captures").items()) {
      node.allow("name interface filter direction split kernel_buffer promiscuous");
      CaptureSource capture =
          new CaptureSource(
              SourceKind.name(node, "capture"),
              node.get("interface").text(),
              node.get("filter").text(""),
              node.get("direction").choice("in out both"),
              node.get("split").choice("none dscp vlan"),
              (int)
                  Math.min(
                      1 << 30, node.get("kernel_buffer").as(Units::bytes, USUAL_KERNEL_BUFFER)),
              node.get("promiscuous").flag(true));
      config.add(node, capture);
      Link link = config.link(new QueueId(capture.name(), capture.device()));
      if (Double.isNaN(link.bitsPerSecond()) || !link.buffer().known()) {
        throw node.error(
            "captured packets are offered to a modelled queue: give link_rate and buffer under"
                + " defaults, or under queues with match: "
                + capture.name()
                + "/*");
      }
    }
  }
}
