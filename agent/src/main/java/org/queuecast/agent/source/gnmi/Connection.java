package org.queuecast.agent.source.gnmi;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.grpc.client.GrpcClient;
import io.vertx.grpc.client.GrpcClientOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.queuecast.agent.input.Log;

/** The streams from one router, and what they have said. One thread only. */
final class Connection implements AutoCloseable {
  private static final int LARGEST_MESSAGE = 16 << 20;

  /**
   * A device that sends nothing at all for this long, or for four intervals, is connected to again.
   */
  private static final double QUIET_SECONDS = 90;

  /** One event loop serves every router. */
  private static final class Shared {
    static final Vertx VERTX =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(1)
                .setWorkerPoolSize(1)
                .setUseDaemonThread(true));
  }

  final Device device;
  private final GnmiSource source;
  private final List<Subscription> subscriptions = new ArrayList<>();
  private final Set<Subscription> synced = new HashSet<>();
  private GrpcClient client;

  Connection(GnmiSource source) {
    this.source = source;
    device = new Device(source);
    source
        .tables()
        .forEach(
            table ->
                table
                    .subscribe()
                    .forEach(path -> subscriptions.add(new Subscription(source, table, path))));
    client = connect();
  }

  private GrpcClient connect() {
    HttpClientOptions options =
        new HttpClientOptions()
            .setHttp2ClearTextUpgrade(false)
            .setConnectTimeout(5000)
            .setTcpKeepAlive(true);
    source
        .tls()
        .ifPresent(
            tls -> {
              options
                  .setSsl(true)
                  .setUseAlpn(true)
                  .setTrustAll(!tls.verify())
                  .setVerifyHost(tls.verify());
              if (!tls.trusted().isEmpty()) {
                options.setTrustOptions(
                    new PemTrustOptions().addCertValue(Buffer.buffer(tls.trusted())));
              }
              tls.identity().ifPresent(identity -> options.setKeyCertOptions(identity.options()));
            });
    return GrpcClient.client(
        Shared.VERTX, new GrpcClientOptions().setMaxMessageSize(LARGEST_MESSAGE), options);
  }

  /** Takes what has arrived, and mends what has broken. */
  void turn() {
    for (Subscription each : subscriptions) {
      if (each.turn(client, arrival -> take(each, arrival))) {
        device.lost(each.table);
      }
    }
    double quiet = subscriptions.stream().mapToDouble(Subscription::quietSeconds).min().orElse(0);
    if (Double.isFinite(quiet) && quiet > Math.max(QUIET_SECONDS, 4 * source.intervalSeconds())) {
      subscriptions.forEach(Subscription::abandon);
      client.close();
      client = connect();
    }
  }

  private void take(Subscription from, Subscription.Arrival arrival) {
    try {
      Wire.Notification message = Wire.read(arrival.bytes());
      // A device may send more than it was asked for, and then each counter would come twice.
      device.take(
          from.table,
          from.carriesCounters() ? message : message.only(leaf -> from.table.slot(leaf) < 0),
          arrival.time());
      if (message.synced()) {
        synced.add(from);
      }
    } catch (IOException e) {
      Log.warn(source.name() + ": a message was passed over: " + e.getMessage());
    }
  }

  boolean live(PathTable table) {
    return subscriptions.stream()
        .anyMatch(each -> each.table.equals(table) && each.carriesCounters() && each.live());
  }

  boolean live() {
    return subscriptions.stream().anyMatch(Subscription::live);
  }

  /** Returns whether every path has given all its values once, or failed. */
  boolean settled() {
    return subscriptions.stream()
        .allMatch(each -> synced.contains(each) || !each.problem().isEmpty());
  }

  /** Returns why nothing is streamed, if that is so. A device need not have every path. */
  String problem() {
    if (live() || subscriptions.stream().anyMatch(each -> each.problem().isEmpty())) {
      return "";
    }
    return subscriptions.stream()
        .min(Comparator.comparing(Subscription::refused))
        .map(Subscription::problem)
        .orElse("every path is turned off");
  }

  @Override
  public void close() {
    subscriptions.forEach(Subscription::stop);
    client.close();
  }
}
