package org.queuecast.agent.source;

import java.io.IOException;
import java.util.List;
import org.queuecast.agent.sample.Labels;

/** A list of devices that is kept elsewhere. Implementations are records of their config. */
public interface Inventory {
  /**
   * One device.
   *
   * @param name the name that its queues go under
   * @param host its address, with any port
   * @param labels what else the list says of it
   */
  record Device(String name, String host, Labels labels) {}

  /** Returns what messages call it. */
  String name();

  /** Returns the seconds between looks at it. */
  double refreshSeconds();

  /** Reads the list. */
  List<Device> devices() throws IOException;

  /** Returns the source that watches a device. */
  Source source(Device device);
}
