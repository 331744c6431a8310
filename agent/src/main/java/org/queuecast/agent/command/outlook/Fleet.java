package org.queuecast.agent.command.outlook;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.queuecast.agent.command.document.Progress;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.source.file.TraceFile;
import org.queuecast.agent.source.server.ServerSource;

/** Gathers the outlooks of many links. A file that cannot be read does not stop the others. */
public final class Fleet {
  /** In a folder, only files with these endings are looked at. */
  private static final Pattern HISTORY = Pattern.compile("(?i)\\.(rrd|xml|log|csv|tsv)(\\.gz)?$");

  private final Function<String, QueueSettings> settings;
  private final List<Forecasted> links = Collections.synchronizedList(new ArrayList<>());
  private final List<String> failures = Collections.synchronizedList(new ArrayList<>());

  private record Entry(Path path, String name, boolean named) {}

  /** Starts with no links. Each link's settings come from its name. */
  public Fleet(Function<String, QueueSettings> settings) {
    this.settings = settings;
  }

  /** Reads files, and the histories in folders, on every core. */
  public void read(List<Path> paths, Function<Path, TraceFile> opener) {
    List<Entry> entries = paths.stream().flatMap(Fleet::entries).toList();
    Map<String, Long> uses =
        entries.stream().collect(Collectors.groupingBy(Entry::name, Collectors.counting()));
    AtomicInteger done = new AtomicInteger();
    try (Progress progress = new Progress()) {
      entries.parallelStream()
          .forEach(
              entry -> {
                try {
                  String name =
                      uses.getOrDefault(entry.name(), 1L) > 1
                          ? entry.path().normalize().toString()
                          : entry.name();
                  links.addAll(
                      new FileLinks(opener.apply(entry.path()), name, entry.named(), settings)
                          .read());
                } catch (BadInputException e) {
                  failures.add(String.valueOf(e.getMessage()));
                }
                progress.accept(done.incrementAndGet() / (double) entries.size());
              });
    }
  }

  private static Stream<Entry> entries(Path given) {
    if (!Files.isDirectory(given)) {
      return Stream.of(
          new Entry(
              given, HISTORY.matcher(String.valueOf(given.getFileName())).replaceAll(""), true));
    }
    try (Stream<Path> files = Files.walk(given, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> Files.isRegularFile(file) && HISTORY.matcher(file.toString()).find())
          .sorted()
          .map(
              file ->
                  new Entry(
                      file,
                      HISTORY.matcher(given.relativize(file).toString()).replaceAll(""),
                      false))
          .toList()
          .stream();
    } catch (IOException e) {
      throw BadInputException.of(given, e);
    } catch (UncheckedIOException e) {
      throw BadInputException.of(given, requireNonNull(e.getCause()));
    }
  }

  /** Reads all that a server holds. */
  public void read(ServerSource server) throws IOException {
    List<LinkPast> pasts = new ArrayList<>();
    try (Progress progress = new Progress()) {
      server.readPast(
          (name, link) -> {
            pasts.add(
                new LinkPast(
                    name, settings.apply(name).link(), link, settings.apply(name).targets()));
            return pasts.get(pasts.size() - 1);
          },
          progress);
    }
    pasts.parallelStream().forEach(past -> past.finish(0).ifPresent(links::add));
  }

  /** Returns the links, the soonest to fill first. */
  public List<Forecasted> links() {
    return links.stream().sorted(Forecasted.SOONEST_FIRST).toList();
  }

  /** Returns why files could not be read. */
  public List<String> failures() {
    return failures.stream().sorted().toList();
  }
}
