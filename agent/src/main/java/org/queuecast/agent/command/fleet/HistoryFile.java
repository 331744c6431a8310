package org.queuecast.agent.command.fleet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.source.inventory.LibreNms;

/**
 * A file to read.
 *
 * @param path where it is
 * @param name what its link is called
 * @param named whether the user named it, and not just its folder
 */
record HistoryFile(Path path, String name, boolean named) {
  /** In a folder, only files with these endings are looked at. */
  static final String ENDINGS = "rrd xml log csv tsv json txt xlsx jrb";

  private static final Pattern ENDING =
      Pattern.compile("(?i)\\.(" + ENDINGS.replace(' ', '|') + ")(\\.gz)?$");
  private static final Pattern LIBRENMS_PORT = Pattern.compile("port-id(\\d{1,18})\\.(rrd|xml)");

  /** Returns the files that some paths stand for, under names that no two share. */
  static List<HistoryFile> under(List<Path> paths) {
    List<HistoryFile> all = paths.stream().flatMap(HistoryFile::under).toList();
    Map<String, Long> uses =
        all.stream().collect(Collectors.groupingBy(HistoryFile::name, Collectors.counting()));
    return all.stream()
        .map(
            file ->
                uses.getOrDefault(file.name, 1L) > 1
                    ? new HistoryFile(file.path, file.path.normalize().toString(), file.named)
                    : file)
        .distinct()
        .toList();
  }

  private static Stream<HistoryFile> under(Path given) {
    if (!Files.isDirectory(given)) {
      return Stream.of(
          new HistoryFile(
              given, ENDING.matcher(String.valueOf(given.getFileName())).replaceAll(""), true));
    }
    try (Stream<Path> files = Files.walk(given, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> Files.isRegularFile(file) && ENDING.matcher(file.toString()).find())
          .sorted()
          .map(
              file ->
                  new HistoryFile(
                      file,
                      ENDING.matcher(given.relativize(file).toString()).replaceAll(""),
                      false))
          .toList()
          .stream();
    } catch (IOException e) {
      throw BadInputException.of(given, e);
    } catch (UncheckedIOException e) {
      throw BadInputException.of(given, requireNonNull(e.getCause()));
    }
  }

  /**
   * Returns whether it is likely a folder's notes or settings, should it turn out to be no history.
   */
  boolean mayBeNotes() {
    return !named && path.toString().matches("(?i).*\\.(txt|json)");
  }

  /** Returns its port, or nothing if LibreNMS's list is given and no longer has it. */
  Optional<Port> port(Map<Long, LibreNms.Port> listed) {
    Matcher id = LIBRENMS_PORT.matcher(String.valueOf(path.getFileName()));
    return listed.isEmpty() || !id.matches()
        ? Optional.of(Port.named(name))
        : Optional.ofNullable(listed.get(Long.parseLong(id.group(1))))
            .map(port -> new Port(port.name(), port.labels(), port.bitsPerSecond()));
  }
}
