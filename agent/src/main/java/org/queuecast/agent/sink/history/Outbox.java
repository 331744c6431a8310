package org.queuecast.agent.sink.history;

import java.sql.SQLException;
import java.util.function.ObjLongConsumer;
import org.queuecast.agent.pipeline.report.Codec;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.sample.QueueId;

/**
 * Reports with all their digits, which wait for a sink. Those that format 1 stored are here too.
 */
record Outbox(Database database) {
  private static final int SLOT_SECONDS = 10;
  private static final int DELETED_AT_ONCE = 50_000;

  void add(long seq, Report report) throws SQLException {
    database.update(
        "INSERT INTO reports VALUES (?, ?, ?, ?, ?)",
        seq,
        slot(report.time()),
        database.numberOf(report.id()),
        report.time(),
        Codec.encode(report.series()));
  }

  /** Returns the first number after one that has a report here, or 0. */
  long next(long seq) throws SQLException {
    return database.number("SELECT min(seq) FROM reports WHERE seq > ?", seq);
  }

  /**
   * Reads the reports that follow a number without a break, up to so many, and returns the number
   * of the last.
   */
  long readAfter(long seq, int most, ObjLongConsumer<Report> out) throws SQLException {
    long[] last = {seq};
    database.query(
        row -> {
          if (row.getLong(1) == last[0] + 1) {
            long number = ++last[0];
            QueueId id = QueueId.parse(row.getString(2));
            double time = row.getDouble(3);
            byte[] series = row.getBytes(4);
            database.decode(
                "report " + number,
                () -> out.accept(new Report(id, time, Codec.decode(series)), number));
          }
        },
        "SELECT seq, id, time, series FROM reports JOIN queues ON number = queue WHERE seq > ?"
            + " ORDER BY seq LIMIT ?",
        seq,
        most);
    return last[0];
  }

  /** Deletes the reports after one number and up to another, and returns how many there were. */
  int delete(long after, long upTo) throws SQLException {
    return database.update("DELETE FROM reports WHERE seq > ? AND seq <= ?", after, upTo);
  }

  /** Deletes reports up to a number that are older than a time. */
  void expire(long upTo, double time) throws SQLException {
    database.update(
        "DELETE FROM reports WHERE seq IN (SELECT seq FROM reports WHERE slot < ? AND +seq <= ?"
            + " LIMIT ?)",
        slot(time),
        upTo,
        DELETED_AT_ONCE);
  }

  /** Deletes the oldest fiftieth, but none after a number, and returns how many. */
  int shrink(long upTo) throws SQLException {
    long oldest = next(0);
    long span = database.number("SELECT max(seq) FROM reports") - oldest;
    return delete(0, Math.min(upTo, oldest + Math.min(DELETED_AT_ONCE, span / 50)));
  }

  private static long slot(double time) {
    return (long) Math.floor(time / SLOT_SECONDS);
  }
}
