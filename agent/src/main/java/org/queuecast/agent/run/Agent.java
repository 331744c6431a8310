package org.queuecast.agent.run;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.queuecast.agent.alert.Alert;
import org.queuecast.agent.alert.Alerts;
import org.queuecast.agent.cluster.Alone;
import org.queuecast.agent.cluster.Cluster;
import org.queuecast.agent.cluster.Membership;
import org.queuecast.agent.config.Config;
import org.queuecast.agent.history.History;
import org.queuecast.agent.history.StateStore;
import org.queuecast.agent.influx.Forwarder;
import org.queuecast.agent.influx.InfluxWriter;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.plan.Evidence;
import org.queuecast.agent.report.Report;
import org.queuecast.agent.source.Loop;
import org.queuecast.agent.source.QueueId;
import org.queuecast.agent.source.Source;
import org.queuecast.agent.web.AgentView;
import org.queuecast.agent.web.Api;
import org.queuecast.agent.web.SourceHealth;
import org.queuecast.agent.web.WebServer;

/** The running agent. Close it to flush everything. */
public final class Agent implements AgentView, AutoCloseable {
  /**
   * Models are stored this often, or more rarely if there are so many that it would take over this
   * many a second.
   */
  private static final double SAVE_SECONDS = 10;

  private static final int SAVES_PER_SECOND = 10;

  private final History history;
  private final Membership membership;
  private final ExecutorService solver =
      Executors.newFixedThreadPool(
          Math.max(1, Runtime.getRuntime().availableProcessors() / 2), Loop.daemons("solver"));
  private final Services services;
  private final Sources sources;
  private final WebServer web;
  private final AtomicBoolean busy = new AtomicBoolean();
  private volatile Config config;
  private volatile Optional<Forwarder> forwarder = Optional.empty();
  private boolean closed;

  /**
   * Starts an agent. In a cluster, {@code member} says which member it is where its addresses do
   * not.
   */
  public Agent(Config config, Optional<HostPort> member) throws IOException {
    this.config = config;
    InetSocketAddress address = address(config);
    history = new History(config.data(), config.retention());
    membership = config.members().isEmpty() ? new Alone() : new Cluster(config.members(), member);
    StateStore state = membership.share(history);
    services =
        new Services(
            solver,
            state,
            new Alerts(membership.vertx(), state),
            history::add,
            new ConcurrentHashMap<>());
    sources = new Sources(membership, services);
    web =
        new WebServer(
            address,
            () -> this.config.token(),
            this,
            membership.serve(new Api(this, membership.name())::answer));
    try {
      listen();
      apply(config, true);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
    membership
        .vertx()
        .setPeriodic(
            500,
            timer -> {
              if (busy.compareAndSet(false, true)) {
                membership
                    .vertx()
                    .executeBlocking(Executors.callable(this::keepHouse), false)
                    .onFailure(failure -> Log.warn(Log.cause(failure)))
                    .onComplete(done -> busy.set(false));
              }
            });
  }

  /** Returns the page's address, if the config may listen there. */
  public static InetSocketAddress address(Config config) throws IOException {
    InetAddress host = config.listen().resolve();
    if (!host.isLoopbackAddress() && !config.token().given()) {
      throw new BadInputException(
          "listening on "
              + config.listen()
              + " needs a token: set QUEUECAST_TOKEN, or listen on 127.0.0.1");
    }
    return new InetSocketAddress(host, config.listen().port());
  }

  private void listen() throws IOException {
    try {
      membership.vertx().deployVerticle(web).toCompletionStage().toCompletableFuture().join();
    } catch (CompletionException e) {
      throw new IOException(
          "cannot listen on "
              + config.listen()
              + ": "
              + Log.cause(e)
              + "; give another address with --listen",
          e);
    }
  }

  /** Returns the page's URL. */
  public String url() {
    return "http://" + new HostPort(config.listen().host(), web.port()) + "/";
  }

  /** Takes a new config, and keeps the fitted models. If it throws, the old config stays. */
  public synchronized void reload(Config next) throws IOException {
    if (!next.listen().equals(config.listen())
        || !next.data().equals(config.data())
        || !next.members().equals(config.members())) {
      throw new BadInputException("listen, data and cluster change only with a restart");
    }
    address(next);
    for (Source source : next.sources()) {
      if (!source.remote() && !config.sources().contains(source)) {
        source.check();
      }
    }
    next.influx().ifPresent(target -> new InfluxWriter(target).close());
    apply(next, !next.influx().equals(config.influx()));
  }

  private void apply(Config next, boolean newTarget) throws IOException {
    config = next;
    history.retain(next.retention());
    services.alerts().configure(next.rules(), next.receivers());
    if (newTarget) {
      forwarder.ifPresent(Forwarder::close);
      forwarder = next.influx().map(target -> new Forwarder(history, target));
      if (forwarder.isEmpty()) {
        history.keepAfter(Long.MAX_VALUE);
      }
    }
    sources.follow(next);
  }

  private synchronized void keepHouse() {
    if (closed) {
      return;
    }
    sources.all().forEach(RunningSource::judgeSilence);
    services.alerts().deliver();
    try {
      sources.follow(config);
    } catch (IOException e) {
      Log.warn(String.valueOf(e.getMessage()));
    }
    double age = Math.max(SAVE_SECONDS, services.watches().size() / (double) SAVES_PER_SECOND);
    int saved = 0;
    for (Iterator<Watch> watches = services.watches().values().iterator();
        watches.hasNext() && saved < SAVES_PER_SECOND; ) {
      saved += watches.next().saveIfOlder(age) ? 1 : 0;
    }
  }

  @Override
  public List<Report> latest() {
    return services.watches().values().stream().flatMap(watch -> watch.latest().stream()).toList();
  }

  @Override
  public List<SourceHealth> sources() {
    return sources.all().stream().map(RunningSource::health).toList();
  }

  @Override
  public List<Alert> firing() {
    return services.alerts().firing();
  }

  @Override
  public List<String> problems() {
    return Stream.concat(
            Stream.of(history.problem(), forwarder.map(Forwarder::problem).orElse("")),
            services.alerts().problems().stream())
        .filter(problem -> !problem.isEmpty())
        .toList();
  }

  @Override
  public Map<String, Long> counters() {
    return new TreeMap<>(
        Map.of(
            "history_lost_reports_total",
            history.lost(),
            "history_reports_total",
            history.newest(),
            "influx_waiting_reports",
            forwarder.map(Forwarder::waiting).orElse(0L),
            "influx_rejected_points_total",
            forwarder.map(Forwarder::rejected).orElse(0L),
            "alerts_firing",
            (long) firing().size()));
  }

  @Override
  public boolean read(QueueId id, double from, double to, Consumer<Report> out) {
    boolean watched = services.watches().containsKey(id);
    if (watched) {
      history.read(id, from, to, out);
    }
    return watched;
  }

  @Override
  public Optional<Evidence> evidence(QueueId id) {
    return Optional.ofNullable(services.watches().get(id)).map(Watch::evidence);
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    services.alerts().flush();
    sources.stop();
    solver.shutdownNow();
    history.flush();
    forwarder.ifPresent(Forwarder::close);
    membership.leave();
    history.close();
  }
}
