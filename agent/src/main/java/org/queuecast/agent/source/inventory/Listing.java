package org.queuecast.agent.source.inventory;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.source.Inventory;
import org.queuecast.agent.source.server.Http;

/** One way to read a list of devices. */
public interface Listing {
  /** The config keys. */
  String KEYS = "file librenms " + Http.KEYS;

  /** Returns where the list is. */
  String place();

  /** Reads the list. */
  List<Inventory.Device> devices() throws IOException;

  /** Reads an entry of {@code inventory}. */
  static Listing read(Node node, Path folder) {
    if (Stream.of("url", "file", "librenms").filter(key -> node.get(key).present()).count() != 1) {
      throw node.error("give one of url (Prometheus's http_sd), file and librenms");
    }
    if (node.get("librenms").present()) {
      return LibreNms.read(node, folder);
    }
    return node.get("file").present()
        ? new TargetGroups.Saved(folder.resolve(node.get("file").text()))
        : new TargetGroups.Served(Http.read(node, "url", folder, Secret.NONE));
  }
}
