package org.queuecast.agent.input;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * What the parts of one config share while it is read: its folder, and the names that are taken.
 */
public final class Reading {
  private final Path folder;
  private final Map<String, String> places = new HashMap<>();

  /** Starts reading a config whose relative paths start at a folder. */
  public Reading(Path folder) {
    this.folder = folder;
  }

  /** Returns the folder that relative paths start at. */
  public Path folder() {
    return folder;
  }

  /** Notes where a named thing was declared, and refuses a second of that name. */
  public void claim(String what, String name, Node node) {
    String earlier = places.put(what + " " + name, node.place());
    if (earlier != null) {
      throw node.error(
          "the name '"
              + name
              + "' is already used at "
              + earlier
              + ": give each "
              + what
              + " a name of its own");
    }
  }

  /** Returns the file and line of each thing that was claimed, by its kind and name. */
  public Map<String, String> places() {
    return Map.copyOf(places);
  }
}
