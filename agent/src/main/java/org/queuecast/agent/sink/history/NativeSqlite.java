package org.queuecast.agent.sink.history;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library. Its driver would leave a copy in the temporary folder after each
 * kill, so the copy is deleted at once.
 */
final class NativeSqlite {
  private static final String FOLDER = "org.sqlite.tmpdir";
  private static boolean loaded;

  private NativeSqlite() {}

  static synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    Path parent = Path.of(System.getProperty(FOLDER, System.getProperty("java.io.tmpdir")));
    Path own = Files.createTempDirectory(parent, "queuecast-sqlite");
    System.setProperty(FOLDER, own.toString());
    try {
      loaded = SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      throw new IOException(
          "SQLite cannot be loaded from "
              + parent
              + ": name a folder that allows programs, with JAVA_OPTS=-D"
              + FOLDER
              + "=FOLDER",
          e);
    } finally {
      System.setProperty(FOLDER, parent.toString());
      // Windows keeps a library that is in use, until the driver deletes it at exit.
      try (Stream<Path> files = Files.walk(own)) {
        files
            .sorted(Comparator.reverseOrder())
            .map(Path::toFile)
            .filter(file -> !file.delete())
            .forEach(File::deleteOnExit);
      }
    }
  }
}
