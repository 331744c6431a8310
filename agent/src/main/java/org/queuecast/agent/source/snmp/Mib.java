package org.queuecast.agent.source.snmp;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.snmp4j.PDU;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;

/**
 * Walks columns and reads cells. When an agent answers tooBig, or a large answer never arrives, it
 * asks for less from then on.
 */
final class Mib {
  private static final int MOST_ROWS = 200_000;

  private final Function<PDU, CompletableFuture<PDU>> send;
  private final IntFunction<PDU> request;
  private final Executor worker;
  private volatile int most = 40;

  Mib(IntFunction<PDU> request, Function<PDU, CompletableFuture<PDU>> send, Executor worker) {
    this.request = request;
    this.send = send;
    this.worker = worker;
  }

  /** Walks columns one after another, and returns each one's values by index. */
  CompletableFuture<Map<OID, SortedMap<OID, Variable>>> walk(Collection<OID> columns) {
    Map<OID, SortedMap<OID, Variable>> values = new HashMap<>();
    CompletableFuture<Boolean> done = CompletableFuture.completedFuture(true);
    for (OID column : columns) {
      SortedMap<OID, Variable> rows = new TreeMap<>();
      values.put(column, rows);
      done =
          done.thenComposeAsync(
              before ->
                  walk(
                      column,
                      column,
                      rows,
                      values.values().stream().anyMatch(seen -> !seen.isEmpty())),
              worker);
    }
    return done.thenApply(all -> values);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The nested future is flattened at once.
  private CompletableFuture<Boolean> walk(
      OID column, OID after, SortedMap<OID, Variable> rows, boolean answeredBefore) {
    PDU bulk = request.apply(PDU.GETBULK);
    bulk.setMaxRepetitions(most);
    bulk.add(new VariableBinding(after));
    return send.apply(bulk)
        .handle(
            (answer, failure) -> {
              // Fragments of a large answer may be filtered on the way.
              if ((failure != null
                  ? answeredBefore && most > 10
                  : answer.getErrorStatus() == PDU.tooBig && most > 1)) {
                most /= 2;
                return walk(column, after, rows, answeredBefore);
              }
              return failure != null
                  ? CompletableFuture.<Boolean>failedFuture(failure)
                  : collect(column, after, rows, answer);
            })
        .thenComposeAsync(next -> next, worker);
  }

  private CompletableFuture<Boolean> collect(
      OID column, OID after, SortedMap<OID, Variable> rows, PDU answer) {
    if (answer.getErrorStatus() == PDU.authorizationError) {
      return refused(answer);
    }
    OID last = after;
    for (VariableBinding cell : answer.getVariableBindings()) {
      if (cell.isException()
          || !cell.getOid().startsWith(column)
          || cell.getOid().compareTo(last) <= 0) {
        return CompletableFuture.completedFuture(true);
      }
      last = cell.getOid();
      rows.put(last.subOID(column.size()), cell.getVariable());
    }
    if (rows.size() > MOST_ROWS) {
      return CompletableFuture.failedFuture(
          new IOException(
              "column " + column + " has more than the limit of " + MOST_ROWS + " rows"));
    }
    return last.equals(after)
        ? CompletableFuture.completedFuture(true)
        : walk(column, last, rows, true);
  }

  /** Reads cells. One that the agent lacks is absent from the result. */
  CompletableFuture<Map<OID, Variable>> get(List<OID> cells) {
    if (cells.size() > most) {
      int half = most;
      return get(cells.subList(0, half))
          .thenCompose(
              first ->
                  get(cells.subList(half, cells.size())).thenApply(rest -> merged(first, rest)));
    }
    PDU get = request.apply(PDU.GET);
    cells.forEach(cell -> get.add(new VariableBinding(cell)));
    return send.apply(get)
        .thenComposeAsync(
            answer -> {
              int blamed = answer.getErrorIndex() - 1;
              if (answer.getErrorStatus() == PDU.tooBig && cells.size() > 1) {
                most = cells.size() / 2;
                return get(cells);
              }
              if (answer.getErrorStatus() != PDU.noError) {
                // Old agents fail the whole request for one missing cell.
                return blamed < 0 || blamed >= cells.size() || cells.size() == 1
                    ? refused(answer)
                    : get(cells.stream().filter(cell -> !cell.equals(cells.get(blamed))).toList());
              }
              Map<OID, Variable> values = new HashMap<>();
              answer.getVariableBindings().stream()
                  .filter(cell -> !cell.isException())
                  .forEach(cell -> values.put(cell.getOid(), cell.getVariable()));
              return CompletableFuture.completedFuture(values);
            },
            worker);
  }

  private static Map<OID, Variable> merged(Map<OID, Variable> first, Map<OID, Variable> rest) {
    first.putAll(rest);
    return first;
  }

  private static <T> CompletableFuture<T> refused(PDU answer) {
    return CompletableFuture.failedFuture(
        new IOException(
            "the agent answers '"
                + answer.getErrorStatusText()
                + "': check the view and the security level that it grants"));
  }

  /** Returns how many cells fit in one request. */
  int most() {
    return most;
  }
}
