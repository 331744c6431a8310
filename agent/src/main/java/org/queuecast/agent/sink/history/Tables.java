package org.queuecast.agent.sink.history;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.pipeline.report.Codec;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.WallClock;

/**
 * The SQL of the history, on one connection that is opened when it is first needed. One caller at a
 * time.
 */
final class Tables implements AutoCloseable {
  /**
   * Reports are indexed by slots of this many seconds first, so that new rows touch few pages
   * however many queues there are.
   */
  private static final int SLOT_SECONDS = 10;

  private static final int DELETED_AT_ONCE = 50_000;
  private static final double STATE_SECONDS = 90 * 86_400;

  private final Path file;
  private final Map<QueueId, Long> numbers = new HashMap<>();
  private @Nullable Connection connection;

  Tables(Path file) {
    this.file = file;
  }

  private Connection connection() throws SQLException {
    if (connection == null) {
      connection = Store.open(file);
    }
    return connection;
  }

  private PreparedStatement prepare(String sql, Object... values) throws SQLException {
    PreparedStatement statement = connection().prepareStatement(sql);
    for (int k = 0; k < values.length; k++) {
      statement.setObject(k + 1, values[k]);
    }
    return statement;
  }

  private int update(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = prepare(sql, values)) {
      return statement.executeUpdate();
    }
  }

  private long number(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = prepare(sql, values);
        ResultSet row = statement.executeQuery()) {
      return row.next() ? row.getLong(1) : 0;
    }
  }

  long newest() throws SQLException {
    return number("SELECT seq FROM sqlite_sequence WHERE name = 'reports'");
  }

  /** Inserts all the reports or none. */
  void insert(Collection<Report> reports) throws SQLException {
    if (numbers.size() > 1_000_000) {
      numbers.clear();
    }
    connection().setAutoCommit(false);
    try (PreparedStatement insert =
        prepare("INSERT INTO reports (slot, queue, time, series) VALUES (?, ?, ?, ?)")) {
      for (Report report : reports) {
        insert.setLong(1, slot(report.time()));
        insert.setLong(2, numberOf(report.id()));
        insert.setDouble(3, report.time());
        insert.setBytes(4, Codec.encode(report.series()));
        insert.addBatch();
      }
      insert.executeBatch();
      connection().setAutoCommit(true);
    } catch (SQLException e) {
      // Closing rolls back, whatever state the failure left.
      close();
      throw e;
    }
  }

  private long numberOf(QueueId id) throws SQLException {
    Long number = numbers.get(id);
    if (number == null) {
      update("INSERT OR IGNORE INTO queues (id) VALUES (?)", id.toString());
      number = number("SELECT number FROM queues WHERE id = ?", id.toString());
      numbers.put(id, number);
    }
    return number;
  }

  long readAfter(long seq, int most, Consumer<Report> out) throws SQLException {
    return read(
        seq,
        out,
        "SELECT seq, id, time, series FROM reports JOIN queues ON number = queue WHERE seq > ?"
            + " ORDER BY seq LIMIT ?",
        seq,
        most);
  }

  void readRange(QueueId id, double from, double to, Consumer<Report> out) throws SQLException {
    long first = Math.max(slot(from), number("SELECT min(slot) FROM reports"));
    read(
        0,
        out,
        """
        WITH RECURSIVE slots (n) AS (SELECT ? UNION ALL SELECT n + 1 FROM slots WHERE n < ?)
        SELECT seq, id, time, series FROM queues CROSS JOIN slots CROSS JOIN reports
        WHERE id = ? AND slot = n AND queue = number AND time BETWEEN ? AND ?
        """,
        first,
        slot(to),
        id.toString(),
        from,
        to);
  }

  private long read(long before, Consumer<Report> out, String sql, Object... values)
      throws SQLException {
    long last = before;
    try (PreparedStatement statement = prepare(sql, values);
        ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        last = rows.getLong(1);
        try {
          out.accept(
              new Report(
                  QueueId.parse(rows.getString(2)),
                  rows.getDouble(3),
                  Codec.decode(rows.getBytes(4))));
        } catch (UncheckedIOException e) {
          Log.warn(file + ": report " + last + " is damaged, and was passed over");
        }
      }
    }
    return last;
  }

  Optional<byte[]> get(String key) throws SQLException {
    try (PreparedStatement statement = prepare("SELECT value FROM state WHERE key = ?", key);
        ResultSet row = statement.executeQuery()) {
      return row.next() ? Optional.ofNullable(row.getBytes(1)) : Optional.empty();
    }
  }

  void put(String key, byte[] value) throws SQLException {
    update("INSERT OR REPLACE INTO state VALUES (?, ?, ?)", key, WallClock.now(), value);
  }

  /**
   * Deletes what is too old or too much, and returns how many reports after {@code sent} had to go.
   */
  long prune(Retention retention, double now, long sent) throws SQLException {
    update(
        "DELETE FROM reports WHERE seq IN (SELECT seq FROM reports WHERE slot < ? AND +seq <= ?"
            + " LIMIT ?)",
        slot(now - retention.seconds()),
        sent,
        DELETED_AT_ONCE);
    long unsent = 0;
    while (usedBytes() > retention.bytes()) {
      long oldest = number("SELECT min(seq) FROM reports");
      long upTo = oldest + Math.min(DELETED_AT_ONCE, (newest() - oldest) / 50);
      unsent += number("SELECT count(*) FROM reports WHERE seq > ? AND seq <= ?", sent, upTo);
      if (update("DELETE FROM reports WHERE seq <= ?", upTo) == 0) {
        break;
      }
    }
    return unsent;
  }

  /** Deletes the state of queues that are long gone. */
  void forgetOldState() throws SQLException {
    update("DELETE FROM state WHERE saved < (SELECT max(saved) FROM state) - ?", STATE_SECONDS);
  }

  private double usedBytes() throws SQLException {
    return (double)
        ((number("PRAGMA page_count") - number("PRAGMA freelist_count"))
            * number("PRAGMA page_size"));
  }

  private static long slot(double time) {
    return (long) Math.floor(time / SLOT_SECONDS);
  }

  @Override
  public void close() throws SQLException {
    Connection open = connection;
    connection = null;
    numbers.clear();
    if (open != null) {
      open.close();
    }
  }
}
