package org.queuecast.agent.sample;

/**
 * A queue's identity.
 *
 * @param source the machine, router or capture that it belongs to
 * @param name its name within that source
 */
public record QueueId(String source, String name) {
  /** Returns the identity that {@link #toString} wrote. A source's name has no slash. */
  public static QueueId parse(String text) {
    String[] parts = text.split("/", 2);
    return new QueueId(parts[0], parts.length > 1 ? parts[1] : "");
  }

  @Override
  public String toString() {
    return source + "/" + name;
  }
}
