package org.queuecast.agent.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.source.convention.Conventions;
import org.queuecast.sample.Link;

/** One kind of live source: its part of the config, and its discovery. */
public interface SourceKind {
  /** What a kind may know of the rest of the config. */
  interface Context {
    /** Returns the folder that relative paths start at. */
    Path folder();

    /** Adds a source that a node declares. */
    void add(Node node, Source source);

    /** Adds an inventory that a node declares. */
    void add(Node node, Inventory inventory);

    /** Returns how tools name their counters. */
    Conventions conventions();

    /** Returns whether no source has been added yet. */
    boolean empty();

    /** Returns the link that the config gives a queue. */
    Link link(QueueId id);
  }

  /** Returns the top-level config keys that it reads, separated by spaces. */
  String keys();

  /** Adds the sources that a config declares. */
  void read(Node root, Context config);

  /** Lists what a target has, if the target is of this kind. */
  default Optional<Discovery> discover(Probe probe) throws IOException {
    return Optional.empty();
  }

  /** Reads a source's name, which begins its queues' ids. */
  static String name(Node node, String otherwise) {
    String name = node.get("name").text(otherwise);
    if (name.isBlank() || name.contains("/") || name.length() > 200) {
      throw node.get("name").error("a source's name must have 1 to 200 characters, and no slash");
    }
    return name;
  }
}
