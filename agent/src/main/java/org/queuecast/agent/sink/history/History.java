package org.queuecast.agent.sink.history;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.sample.Loop;
import org.queuecast.agent.sample.QueueId;

/**
 * The stored reports and state. Thread-safe.
 *
 * <p>Reports are taken without blocking and written a moment later. While the disk fails they wait
 * in memory up to a limit, beyond which they are counted as lost. Nothing else stops.
 */
public final class History implements StateStore, AutoCloseable {
  private static final int MOST_WAITING = 50_000;
  private static final double FLUSH_SECONDS = 0.5;

  private final Path file;
  private final FileChannel lock;
  private final Tables writer;
  private final Tables reader;
  private final BlockingQueue<Report> incoming = new ArrayBlockingQueue<>(MOST_WAITING);
  private final List<Report> batch = new ArrayList<>();
  private final AtomicLong lost = new AtomicLong();
  private final Runnable stop;
  private volatile Retention retention;
  private volatile long sent;
  private volatile long newest;
  private volatile String problem = "";

  @FunctionalInterface
  private interface Query<T> {
    T run() throws SQLException;
  }

  /**
   * Opens or creates the history in a folder. Until {@link #keepAfter} says otherwise, no report is
   * too old to keep.
   */
  public History(Path folder, Retention retention) {
    file = folder.resolve("history.db");
    this.retention = retention;
    try {
      Files.createDirectories(folder);
      Store.inspect(file);
      lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new BadInputException(
            folder
                + " is in use by another queuecast: stop that one, or give another --data folder");
      }
    } catch (IOException e) {
      throw BadInputException.of(folder, e);
    }
    writer = new Tables(file);
    reader = new Tables(file);
    newest =
        attempt(
            writer,
            0L,
            () -> {
              writer.forgetOldState();
              return writer.newest();
            });
    stop =
        Loop.start(
            "history",
            () -> {
              flush();
              return FLUSH_SECONDS;
            },
            Log::warn,
            this::flush);
  }

  /** Says whether a folder's history can be used, without changing it. */
  public static String check(Path folder) throws IOException {
    Store.inspect(folder.resolve("history.db"));
    if (!writable(folder)) {
      throw new IOException(folder + " cannot be written: give another --data folder");
    }
    return folder + (exists(folder) ? " holds a sound history" : " will hold the history");
  }

  /** Returns whether a folder holds a history. */
  public static boolean exists(Path folder) {
    return Files.exists(folder.resolve("history.db"));
  }

  /** Returns whether a folder can be written, or made. */
  public static boolean writable(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = requireNonNull(existing.getParent());
    }
    return Files.isDirectory(existing) && Files.isWritable(existing);
  }

  /** Takes a report to store. */
  public void add(Report report) {
    if (!incoming.offer(report)) {
      lost.incrementAndGet();
      Log.warn("the history cannot keep up, so reports are lost to it and to InfluxDB");
    }
  }

  /** Writes the reports that wait. */
  public void flush() {
    attempt(
        writer,
        false,
        () -> {
          incoming.drainTo(batch, MOST_WAITING - batch.size());
          if (batch.isEmpty()) {
            return false;
          }
          long unsent = writer.prune(retention, batch.get(0).time(), sent);
          if (unsent > 0) {
            lost.addAndGet(unsent);
            Log.warn(
                "the history is at its size cap, so reports that InfluxDB never got are deleted:"
                    + " raise history.max_size");
          }
          writer.insert(batch);
          batch.clear();
          newest = writer.newest();
          problem = "";
          return true;
        });
  }

  private <T> T attempt(Tables tables, T otherwise, Query<T> query) {
    synchronized (tables) {
      try {
        return query.run();
      } catch (SQLException e) {
        problem = file + ": " + e.getMessage();
        Log.warn(problem + "; forecasts and alerts go on");
        return otherwise;
      }
    }
  }

  /**
   * Reads up to so many reports after a sequence number, in order, and returns the number of the
   * last.
   */
  public long readAfter(long seq, int most, Consumer<Report> out) {
    return attempt(reader, seq, () -> reader.readAfter(seq, most, out));
  }

  /** Reads one queue's reports between two times. */
  public void read(QueueId id, double from, double to, Consumer<Report> out) {
    attempt(
        reader,
        false,
        () -> {
          reader.readRange(id, from, to, out);
          return true;
        });
  }

  @Override
  public Optional<byte[]> get(String key) {
    return attempt(writer, Optional.empty(), () -> writer.get(key));
  }

  @Override
  public void put(String key, byte[] value) {
    attempt(
        writer,
        false,
        () -> {
          writer.put(key, value);
          return true;
        });
  }

  /** Protects the reports after a sequence number from the age limit. */
  public void keepAfter(long seq) {
    sent = seq;
  }

  /** Sets how much to keep. */
  public void retain(Retention limits) {
    retention = limits;
  }

  /** Returns the sequence number of the newest stored report. */
  public long newest() {
    return newest;
  }

  /** Returns how many reports were never stored, or deleted before InfluxDB had them. */
  public long lost() {
    return lost.get();
  }

  /** Returns why the store fails, or nothing. */
  public String problem() {
    return problem;
  }

  @Override
  public void close() {
    stop.run();
    for (Tables tables : List.of(reader, writer)) {
      attempt(
          tables,
          false,
          () -> {
            tables.close();
            return true;
          });
    }
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
