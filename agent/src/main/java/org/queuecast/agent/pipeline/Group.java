package org.queuecast.agent.pipeline;

import java.util.List;
import java.util.Set;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.sample.QueueId;

/**
 * Links that carry one load between them, and are forecast as one.
 *
 * @param name what the config calls it
 * @param members its links, as source/name or as {@code outlook} names them
 */
public record Group(String name, List<String> members) {
  /** The source that groups' queues go under. */
  public static final String SOURCE = "group";

  /** Reads an entry of {@code groups}. */
  public static Group read(Node node) {
    node.allow("name members");
    List<String> members = node.get("members").items().stream().map(Node::text).toList();
    if (members.size() < 2 || Set.copyOf(members).size() < members.size()) {
      throw node.get("members")
          .error("must list two or more different links, such as [edge/up1, edge/up2]");
    }
    return new Group(node.get("name").text(), members);
  }

  /** Returns the identity of its queue in a direction. */
  public QueueId id(Direction direction) {
    return new QueueId(SOURCE, name, direction);
  }
}
