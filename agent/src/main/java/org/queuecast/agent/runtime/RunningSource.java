package org.queuecast.agent.runtime;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.sink.alert.QueueAlerts;
import org.queuecast.agent.sink.web.SourceHealth;
import org.queuecast.agent.source.Feed;
import org.queuecast.agent.source.Feeds;
import org.queuecast.agent.source.Source;
import org.queuecast.sample.Link;

/** A source that has been started, with its queues and its health. */
final class RunningSource implements Feeds {
  final Source source;
  final List<QueueSettings> settings;
  private final String label;
  private final Services services;
  private final QueueAlerts alerts;
  private final Map<String, Watch> watches = new HashMap<>();
  private volatile double heardAt = WallClock.steady();
  private volatile boolean heard;
  private volatile String problem = "";
  private volatile String note = "";
  private Runnable stop = () -> {};
  private boolean stopped;

  /**
   * @param label the name that its queues go under, which in a cluster tells one machine's local
   *     source from another's
   */
  RunningSource(Source source, String label, List<QueueSettings> settings, Services services) {
    this.source = source;
    this.label = label;
    this.settings = settings;
    this.services = services;
    alerts = services.alerts().open(new QueueId(label, ""));
  }

  void start() throws IOException {
    stop = source.start(this);
  }

  private QueueSettings settingsOf(String queueName) {
    return QueueSettings.of(new QueueId(source.name(), queueName), settings);
  }

  @Override
  public Feed open(String queueName, Link link) {
    return open(queueName, link, source.intervalSeconds());
  }

  @Override
  public void note(String what) {
    note = what;
  }

  @Override
  public synchronized Feed open(String queueName, Link link, double sampleSeconds) {
    if (stopped) {
      throw new IllegalStateException("the source was stopped");
    }
    QueueId id = new QueueId(label, queueName);
    Watch watch =
        new Watch(id, link, settingsOf(queueName), sampleSeconds, source.remote(), services);
    // Now and then, forget the queues that have closed.
    if (watches.size() % 64 == 63) {
      watches.keySet().removeIf(name -> !services.watches().containsKey(new QueueId(label, name)));
    }
    watches.put(queueName, watch);
    services.watches().put(id, watch);
    return watch;
  }

  @Override
  public Link link(String queueName, Link known) {
    return settingsOf(queueName).link().orElse(known);
  }

  @Override
  public double step(String queueName) {
    return settingsOf(queueName)
        .cadence()
        .forSamples(source.intervalSeconds(), source.remote())
        .stepSeconds();
  }

  @Override
  public boolean wanted(String queueName) {
    return !settingsOf(queueName).ignore().orElse(false);
  }

  @Override
  public void alive() {
    heardAt = WallClock.steady();
    heard = true;
    if (!problem.isEmpty()) {
      Log.info(label + " answers again");
    }
    problem = "";
  }

  @Override
  public synchronized void failed(String why) {
    if (stopped) {
      return;
    }
    problem = why;
    Log.warn(label + ": " + why);
  }

  private double overdueSeconds() {
    return Math.max(0, WallClock.steady() - heardAt - source.intervalSeconds());
  }

  void judgeSilence() {
    // A source that has not answered since a restart is not thereby back.
    double overdue = overdueSeconds();
    if (heard || overdue > 1) {
      alerts.judgeSilence(WallClock.now(), overdue, problem);
    }
  }

  SourceHealth health() {
    return new SourceHealth(
        label,
        problem.isEmpty() && heard && overdueSeconds() < 30,
        problem,
        note,
        source.simulated());
  }

  /**
   * Stops the source. If it is gone for good its alerts resolve; if not, they are left for whoever
   * reads it next.
   */
  void stop(boolean forGood) {
    stop.run();
    List<Watch> all;
    synchronized (this) {
      stopped = true;
      all = List.copyOf(watches.values());
    }
    all.forEach(forGood ? Watch::close : Watch::release);
    if (forGood) {
      alerts.queueGone(WallClock.now());
    } else {
      services.alerts().release(alerts);
    }
  }
}
