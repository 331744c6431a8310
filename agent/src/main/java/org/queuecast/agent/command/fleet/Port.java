package org.queuecast.agent.command.fleet;

import org.queuecast.agent.sample.Labels;

/**
 * A port as it is known apart from its history.
 *
 * @param name its name
 * @param labels its description, its site and the like
 * @param bitsPerSecond its speed, or NaN
 */
public record Port(String name, Labels labels, double bitsPerSecond) {
  static Port named(String name) {
    return new Port(name, Labels.NONE, Double.NaN);
  }
}
