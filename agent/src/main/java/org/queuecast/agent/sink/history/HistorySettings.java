package org.queuecast.agent.sink.history;

import java.nio.file.Path;
import java.util.Map;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Reading;
import org.queuecast.agent.input.Units;

/**
 * Where the history is kept, and how much of it.
 *
 * @param folder the folder
 * @param retention the limits
 */
public record HistorySettings(Path folder, Retention retention) {
  /** The top-level config keys. */
  public static final String KEYS = "data history";

  /** Reads the settings from a config. */
  public static HistorySettings read(Node root, Reading reading) {
    Node history = root.get("history").allow("retention hourly_retention max_size");
    Retention retention =
        new Retention(
            history.get("retention").as(Units::seconds, Retention.USUAL.seconds()),
            history.get("hourly_retention").as(Units::seconds, Retention.USUAL.hourlySeconds()),
            history.get("max_size").as(Units::bytes, Retention.USUAL.bytes()));
    if (retention.bytes() < 1 << 20) {
      throw history.get("max_size").error("must be at least 1MiB");
    }
    return new HistorySettings(
        root.get("data").present() ? root.get("data").as(reading.folder()::resolve) : usualFolder(),
        retention);
  }

  private static Path usualFolder() {
    Map<String, String> environment = System.getenv();
    if (environment.containsKey("STATE_DIRECTORY")) {
      return Path.of(environment.get("STATE_DIRECTORY"));
    }
    Path usual =
        Path.of(
            environment.getOrDefault(
                "XDG_STATE_HOME",
                environment.getOrDefault("HOME", System.getProperty("user.home"))
                    + "/.local/state"),
            "queuecast");
    return usual.isAbsolute() && History.writable(usual)
        ? usual
        : Path.of(
            System.getProperty("java.io.tmpdir"), "queuecast-" + System.getProperty("user.name"));
  }
}
