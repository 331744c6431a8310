package org.queuecast.agent.sample;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;

/**
 * A queue's identity. Its labels are no part of it, so a new description starts no new history.
 *
 * @param source the machine, router or capture that it belongs to
 * @param port its port within that source, with its class if it is one of several there; empty for
 *     the source itself
 * @param direction which way its traffic passes that port
 */
public record QueueId(String source, String port, Direction direction) {
  /** Creates the identity of a source's queue from its {@link #name}. */
  public QueueId(String source, String name) {
    this(source, Direction.of(name).port(name), Direction.of(name));
  }

  /** Returns the identity that {@link #toString} wrote. A source's name has no slash. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static QueueId parse(String text) {
    String[] parts = text.split("/", 2);
    return new QueueId(parts[0], parts.length > 1 ? parts[1] : "");
  }

  /** Returns its name within its source. */
  public String name() {
    return direction.queueName(port);
  }

  /** Returns the same port's queue in a direction. */
  public QueueId facing(Direction other) {
    return new QueueId(source, port, other);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof QueueId id
        && source.equals(id.source)
        && port.equals(id.port)
        && direction == id.direction;
  }

  /** A record's own gives r1/et21 and r2/et11 the same code, and so most of a fleet a few. */
  @Override
  public int hashCode() {
    return (source.hashCode() * 0x9e3779b9 + port.hashCode()) * 2
        + (direction == Direction.INBOUND ? 1 : 0);
  }

  @JsonValue
  @Override
  public String toString() {
    return source + "/" + name();
  }
}
