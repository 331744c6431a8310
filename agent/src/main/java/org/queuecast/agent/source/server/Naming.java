package org.queuecast.agent.source.server;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.source.Role;
import org.queuecast.agent.source.convention.Convention;

/**
 * How one tool names the counters of one direction of a port. A server may put a prefix or a table
 * before them.
 */
public record Naming(Convention tool, Direction direction) {
  /**
   * Returns the namings that servers are searched for: every outbound one, and then the inbound.
   */
  static List<Naming> of(List<Convention> tools) {
    return Stream.of(Direction.values())
        .flatMap(
            direction ->
                tools.stream()
                    .filter(tool -> tool.inServers() && tool.sides().containsKey(direction))
                    .map(tool -> new Naming(tool, direction)))
        .toList();
  }

  private Convention.Side side() {
    return requireNonNull(tool.sides().get(direction));
  }

  /** Returns the name of the bytes. */
  public String bytes() {
    return side().bytes().get(0);
  }

  /**
   * Returns the names to read: the bytes, the packets, the drops and the speed, in that order. Some
   * may be empty.
   */
  public List<String> fields() {
    return Stream.of(List.of(bytes()), side().packets(), List.of(side().drops(), tool.speed()))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Returns whether a field may lie in another table than the bytes. IF-MIB has the discards only
   * in its older one.
   */
  public boolean mayLieApart(String field) {
    return field.equals(side().drops()) && !tool.linux();
  }

  List<Role> roles() {
    return Stream.of(
            List.of(Role.SENT_BYTES),
            Collections.nCopies(side().packets().size(), Role.SENT_PACKETS),
            List.of(Role.DROPPED_PACKETS))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Returns the spacing at which the past may be read. Narrow counters wrap, so none of their
   * points may be left out.
   */
  double thinned(double spacing) {
    return tool.bits() == 32 ? 0 : spacing;
  }
}
