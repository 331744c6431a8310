package org.queuecast.agent.source.snmp;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.snmp4j.PDU;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;

/**
 * Walks columns and reads cells. When an agent answers tooBig, or a large answer never arrives, it
 * asks for less from then on. One that ignores GETBULK is walked by GETNEXT.
 */
final class Mib {
  private static final int MOST_ROWS = 200_000;

  /** The columns that one request moves along. */
  private static final int ABREAST = 8;

  private final Function<PDU, CompletableFuture<PDU>> send;
  private final IntFunction<PDU> request;
  private final Executor worker;
  private volatile int most = 40;
  private volatile boolean bulk;
  private volatile boolean bulkAnswered;

  /** A column that is being walked. */
  private static final class Walked {
    final OID column;
    final SortedMap<OID, Variable> rows = new TreeMap<>();
    OID last;
    boolean done;

    Walked(OID column) {
      this.column = column;
      last = column;
    }

    void take(VariableBinding cell) {
      done |=
          cell.isException()
              || !cell.getOid().startsWith(column)
              || cell.getOid().compareTo(last) <= 0;
      if (!done) {
        last = cell.getOid();
        rows.put(last.subOID(column.size()), cell.getVariable());
      }
    }
  }

  Mib(
      IntFunction<PDU> request,
      Function<PDU, CompletableFuture<PDU>> send,
      boolean bulk,
      Executor worker) {
    this.request = request;
    this.send = send;
    this.bulk = bulk;
    this.worker = worker;
  }

  /** Walks columns, and returns each one's values by index. */
  CompletableFuture<Map<OID, SortedMap<OID, Variable>>> walk(Collection<OID> columns) {
    List<Walked> all = columns.stream().distinct().map(Walked::new).toList();
    CompletableFuture<Map<OID, SortedMap<OID, Variable>>> result = new CompletableFuture<>();
    walk(all, most, result);
    return result;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private void walk(
      List<Walked> all, int cells, CompletableFuture<Map<OID, SortedMap<OID, Variable>>> result) {
    List<Walked> open =
        all.stream().filter(each -> !each.done).limit(Math.min(ABREAST, cells)).toList();
    if (open.isEmpty()) {
      result.complete(
          all.stream().collect(Collectors.toMap(each -> each.column, each -> each.rows)));
      return;
    }
    boolean inBulk = bulk;
    PDU asked = request.apply(inBulk ? PDU.GETBULK : PDU.GETNEXT);
    if (inBulk) {
      asked.setMaxRepetitions(cells / open.size());
    }
    open.forEach(each -> asked.add(new VariableBinding(each.last)));
    send.apply(asked)
        .whenCompleteAsync(
            (answer, failure) -> {
              if (failure == null && answer.getErrorStatus() == PDU.tooBig && cells > 1) {
                most = Math.min(most, cells / 2);
                walk(all, cells / 2, result);
              } else if (failure != null && inBulk && cells > 10) {
                // Fragments of a large answer may be filtered on the way.
                walk(all, 10, result);
              } else if (inBulk
                  && !bulkAnswered
                  && (failure != null || answer.getErrorStatus() == PDU.genErr)) {
                bulk = false;
                walk(all, most, result);
              } else if (failure != null) {
                result.completeExceptionally(failure);
              } else {
                bulkAnswered |= inBulk;

                collect(open, answer)
                    .ifPresentOrElse(
                        result::completeExceptionally,
                        () -> walk(all, Math.min(most, cells), result));
              }
            },
            worker);
  }

  /** Takes an answer, and returns why the walk cannot go on, if it cannot. */
  private static Optional<IOException> collect(List<Walked> open, PDU answer) {
    int blamed = answer.getErrorIndex() - 1;
    if (answer.getErrorStatus() == PDU.authorizationError) {
      return Optional.of(refusal(answer));
    }
    if (answer.getErrorStatus() != PDU.noError || answer.size() == 0) {
      // This is how v1 says that a column has run off the end of the MIB.
      open.get(blamed >= 0 && blamed < open.size() ? blamed : 0).done = true;
      return Optional.empty();
    }
    for (int k = 0; k < answer.size(); k++) {
      open.get(k % open.size()).take(answer.get(k));
    }
    return open.stream()
        .filter(each -> each.rows.size() > MOST_ROWS)
        .findFirst()
        .map(
            each ->
                new IOException(
                    "column "
                        + each.column
                        + " has more than the limit of "
                        + MOST_ROWS
                        + " rows"));
  }

  /** Reads cells, and goes on with a worker. One that the agent lacks is absent from the result. */
  CompletableFuture<Map<OID, Variable>> get(List<OID> cells) {
    return fetch(cells).thenApplyAsync(values -> values, worker);
  }

  /**
   * Does the same, but goes on with the thread that receives all answers, which must never wait.
   */
  CompletableFuture<Map<OID, Variable>> fetch(List<OID> cells) {
    if (cells.size() > most) {
      int half = most;
      return fetch(cells.subList(0, half))
          .thenCompose(
              first ->
                  fetch(cells.subList(half, cells.size())).thenApply(rest -> merged(first, rest)));
    }
    PDU get = request.apply(PDU.GET);
    cells.forEach(cell -> get.add(new VariableBinding(cell)));
    return send.apply(get)
        .thenCompose(
            answer -> {
              int blamed = answer.getErrorIndex() - 1;
              if (answer.getErrorStatus() == PDU.tooBig && cells.size() > 1) {
                most = cells.size() / 2;
                return fetch(cells);
              }
              if (answer.getErrorStatus() != PDU.noError) {
                // Old agents fail the whole request for one missing cell.
                if (answer.getErrorStatus() == PDU.noSuchName && cells.size() == 1) {
                  return CompletableFuture.completedFuture(new HashMap<>());
                }
                return blamed < 0 || blamed >= cells.size() || cells.size() == 1
                    ? CompletableFuture.<Map<OID, Variable>>failedFuture(refusal(answer))
                    : fetch(
                        cells.stream().filter(cell -> !cell.equals(cells.get(blamed))).toList());
              }
              Map<OID, Variable> values = new HashMap<>(2 * answer.size());
              for (VariableBinding cell : answer.getVariableBindings()) {
                if (!cell.isException()) {
                  values.put(cell.getOid(), cell.getVariable());
                }
              }
              return CompletableFuture.completedFuture(values);
            });
  }

  private static Map<OID, Variable> merged(Map<OID, Variable> first, Map<OID, Variable> rest) {
    first.putAll(rest);
    return first;
  }

  private static IOException refusal(PDU answer) {
    return new IOException(
        "the agent answers '"
            + answer.getErrorStatusText()
            + "': check the view and the security level that it grants");
  }

  /** Returns where work on its answers belongs. */
  Executor worker() {
    return worker;
  }

  /** Returns how many cells fit in one request. */
  int most() {
    return most;
  }
}
