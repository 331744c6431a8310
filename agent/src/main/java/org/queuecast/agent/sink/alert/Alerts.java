package org.queuecast.agent.sink.alert;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.sink.history.StateStore;

/**
 * Every queue's alerts, and their delivery. Thread-safe.
 *
 * <p>Who has heard what is stored with each alert, so a restart repeats nothing. An alert that
 * resolves before a receiver has heard of it is no longer news, and is not sent.
 */
public final class Alerts {
  private static final double RENEW_SECONDS = 60;
  private static final double LONGEST_BACKOFF_SECONDS = 30;
  private static final double ANSWER_SECONDS = 2;
  private static final int MOST_PER_REQUEST = 50;
  private static final int TIMEOUT_MILLIS = 10_000;

  /** The state of delivery to one receiver. */
  private static final class Line {
    volatile boolean busy;
    volatile double sentAt;
    volatile double notBefore;
    volatile double backoff;
    volatile String problem = "";
    final Map<String, Double> renewedAt = new ConcurrentHashMap<>();
  }

  private final Vertx vertx;
  private final StateStore store;
  private final Map<QueueId, QueueAlerts> queues = new ConcurrentHashMap<>();
  private final Map<String, Line> lines = new ConcurrentHashMap<>();
  private volatile List<Rule> rules = List.of();
  private volatile List<Receiver> receivers = List.of();
  private @Nullable HttpClient http;

  /** Creates alerts with no rules. */
  public Alerts(Vertx vertx, StateStore store) {
    this.vertx = vertx;
    this.store = store;
  }

  /** Sets the rules and receivers. */
  public void configure(List<Rule> newRules, List<Receiver> newReceivers) {
    rules = newRules;
    receivers = newReceivers;
    lines.keySet().retainAll(newReceivers.stream().map(Receiver::name).toList());
  }

  /** Returns a queue's alerts, as they were stored. */
  public QueueAlerts open(QueueId id) {
    QueueAlerts alerts =
        queues.computeIfAbsent(
            id, key -> new QueueAlerts(id, () -> rules, store.get("alerts/" + id)));
    alerts.queueBack();
    return alerts;
  }

  /** Stores a queue's alerts as they are, for a restart or another member to take up. */
  public void release(QueueAlerts alerts) {
    // A delivery that is under way must be stored too, or the next owner would repeat it.
    if (!alerts.alerts().isEmpty()) {
      awaitAnswers();
    }
    queues.remove(alerts.id, alerts);
    settle(alerts, true);
  }

  /**
   * Stores what has changed and sends what is due. Call it every second or so, off the event loop.
   */
  public synchronized void deliver() {
    boolean sending = lines.values().stream().anyMatch(line -> line.busy);
    queues.values().forEach(alerts -> settle(alerts, sending));
    for (QueueId id : queues.keySet()) {
      queues.computeIfPresent(id, (key, alerts) -> alerts.finished() ? null : alerts);
    }
    for (Receiver receiver : receivers) {
      Line line = lines.computeIfAbsent(receiver.name(), name -> new Line());
      if (!line.busy && WallClock.steady() >= line.notBefore) {
        send(receiver, line);
      }
    }
  }

  private void settle(QueueAlerts alerts, boolean sending) {
    alerts
        .settle(receivers.stream().map(Receiver::name).collect(Collectors.toSet()), sending)
        .ifPresent(state -> store.put("alerts/" + alerts.id, state));
  }

  private void send(Receiver receiver, Line line) {
    line.renewedAt.values().removeIf(at -> WallClock.steady() - at > RENEW_SECONDS);
    List<Alert> due =
        all()
            .filter(
                alert ->
                    alert.firing() != alert.told().contains(receiver.name())
                        || (alert.firing()
                            && receiver.leased()
                            && !line.renewedAt.containsKey(alert.rule() + alert.queue())))
            .limit(receiver.leased() ? 2000 : MOST_PER_REQUEST)
            .toList();
    if (due.isEmpty()) {
      return;
    }
    line.sentAt = WallClock.steady();
    line.busy = true;
    post(receiver.address(), receiver.body(due, WallClock.now()))
        .onComplete(
            result -> {
              if (result.succeeded()) {
                for (Alert alert : due) {
                  Optional.ofNullable(queues.get(QueueId.parse(alert.queue())))
                      .ifPresent(owner -> owner.delivered(alert, receiver.name()));
                  line.renewedAt.put(alert.rule() + alert.queue(), WallClock.steady());
                }
              }
              line.problem =
                  result.succeeded()
                      ? ""
                      : "receiver "
                          + receiver.name()
                          + ": "
                          + receiver.hide(Log.cause(result.cause()));
              line.backoff =
                  result.succeeded()
                      ? 0
                      : Math.min(LONGEST_BACKOFF_SECONDS, Math.max(1, 2 * line.backoff));
              line.notBefore = WallClock.steady() + line.backoff;
              line.busy = false;
              if (result.failed()) {
                Log.warn(line.problem + "; will try again");
              }
            });
  }

  private Future<?> post(String url, String json) {
    if (http == null) {
      http = vertx.createHttpClient();
    }
    HttpClient client = http;
    return Future.succeededFuture()
        .compose(
            ready ->
                client.request(
                    new RequestOptions()
                        .setMethod(HttpMethod.POST)
                        .setAbsoluteURI(url)
                        .setTimeout(TIMEOUT_MILLIS)
                        .putHeader("Content-Type", "application/json")))
        .compose(request -> request.send(json))
        .compose(
            response ->
                response.statusCode() / 100 == 2
                    ? Future.succeededFuture()
                    : Future.failedFuture("HTTP " + response.statusCode()));
  }

  /** Sends what is due, and waits a moment for the answers so that a restart knows of them. */
  public void flush() {
    deliver();
    awaitAnswers();
    queues.values().forEach(alerts -> settle(alerts, false));
  }

  private void awaitAnswers() {
    while (lines.values().stream()
        .anyMatch(line -> line.busy && WallClock.steady() - line.sentAt < ANSWER_SECONDS)) {
      LockSupport.parkNanos(20_000_000);
    }
  }

  private Stream<Alert> all() {
    return queues.values().stream().flatMap(alerts -> alerts.alerts().stream());
  }

  /** Returns the alerts that are firing. */
  public List<Alert> firing() {
    return all().filter(Alert::firing).toList();
  }

  /** Returns why receivers fail. */
  public List<String> problems() {
    return lines.values().stream()
        .map(line -> line.problem)
        .filter(problem -> !problem.isEmpty())
        .toList();
  }
}
