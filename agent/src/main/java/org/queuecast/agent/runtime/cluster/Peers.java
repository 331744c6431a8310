package org.queuecast.agent.runtime.cluster;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpResponseExpectation;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.TrustOptions;
import java.io.IOException;
import java.net.ConnectException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.sample.WallClock;

/**
 * Calls between members, by HTTPS with a certificate on each side, and who has lately answered.
 * Thread-safe.
 */
final class Peers {
  private static final int BEAT_MILLIS = 1000;
  private static final int CALL_MILLIS = 4000;
  private static final double SILENT_SECONDS = 6;
  private static final int CONNECTIONS = 4;
  private static final String HELLO = "/hello";

  private final HostPort self;
  private final List<HostPort> others;
  private final HttpClient client;
  private final WorkerExecutor workers;
  private final Map<HostPort, Double> heardAt = new ConcurrentHashMap<>();
  private final Map<String, UnaryOperator<Buffer>> routes = new ConcurrentHashMap<>();

  /** Starts to listen, and returns once every other member has answered or failed to. */
  Peers(Vertx vertx, ClusterSettings settings, HostPort self)
      throws IOException, GeneralSecurityException {
    this.self = self;
    others = settings.members().stream().filter(member -> !member.equals(self)).toList();
    workers = vertx.createSharedWorkerExecutor("cluster", 2);
    KeyCertOptions identity;
    TrustOptions trust;
    if (settings.identity().isPresent()) {
      identity = settings.identity().get().options();
      trust = new PemTrustOptions().addCertValue(Buffer.buffer(settings.authority()));
    } else {
      SharedKey shared = new SharedKey(settings.secret());
      identity = shared.identity();
      trust = shared.trust();
    }
    // The signer decides who is a member, so names are not compared. TLS 1.3 hides the caller's
    // certificate too.
    client =
        vertx
            .httpClientBuilder()
            .with(
                new HttpClientOptions()
                    .setSsl(true)
                    .setKeyCertOptions(identity)
                    .setTrustOptions(trust)
                    .setVerifyHost(false)
                    .setEnabledSecureTransportProtocols(Set.of("TLSv1.3"))
                    .setConnectTimeout(CALL_MILLIS))
            .with(new PoolOptions().setHttp1MaxSize(CONNECTIONS))
            // In TLS 1.3 the other side refuses a certificate only after the handshake.
            .withConnectHandler(
                connection ->
                    connection.exceptionHandler(
                        failure -> explain(connection.remoteAddress(), failure)))
            .build();
    routes.put(
        HELLO,
        name -> {
          others.stream()
              .filter(member -> member.toString().equals(name.toString()))
              .forEach(this::heard);
          return Buffer.buffer();
        });
    join(
        vertx
            .createHttpServer(
                new HttpServerOptions()
                    .setSsl(true)
                    .setKeyCertOptions(identity)
                    .setTrustOptions(trust)
                    .setClientAuth(ClientAuth.REQUIRED)
                    .setEnabledSecureTransportProtocols(Set.of("TLSv1.3"))
                    .setIdleTimeout(60))
            .exceptionHandler(refused -> {})
            .requestHandler(this::answer)
            .listen(self.port(), self.resolve().getHostAddress()));
    join(beat());
    vertx.setPeriodic(BEAT_MILLIS, timer -> beat());
  }

  /** Waits for a result, on any thread but an event loop. */
  static <T> T join(Future<T> result) {
    return result.toCompletionStage().toCompletableFuture().join();
  }

  /** Answers calls to a path on a worker. */
  void serve(String path, UnaryOperator<Buffer> answerer) {
    routes.put(path, answerer);
  }

  private void answer(HttpServerRequest request) {
    UnaryOperator<Buffer> route = routes.get(request.path());
    request
        .body()
        .compose(
            body ->
                route == null
                    ? Future.failedFuture("not ready")
                    : request.path().equals(HELLO)
                        ? Future.succeededFuture(route.apply(body))
                        : workers.executeBlocking(() -> route.apply(body), false))
        .onSuccess(request.response()::end)
        .onFailure(failure -> request.response().setStatusCode(500).end(Log.cause(failure)));
  }

  private Future<?> beat() {
    return Future.all(
        others.stream()
            .map(
                member ->
                    call(member, HELLO, Buffer.buffer(self.toString()))
                        .onSuccess(answer -> heard(member))
                        .onFailure(failure -> missed(member, failure))
                        .otherwiseEmpty())
            .toList());
  }

  private void heard(HostPort member) {
    if (heardAt.put(member, WallClock.steady()) == null) {
      Log.info(member + " is in the cluster");
    }
  }

  /** A port that refuses has no process behind it, while silence may pass. */
  private void missed(HostPort member, Throwable failure) {
    boolean refused = failure instanceof ConnectException && Log.cause(failure).contains("refused");
    if ((refused || !alive(member)) && heardAt.remove(member) != null) {
      Log.info(member + " has left the cluster: " + Log.cause(failure));
    }
    explain(member, failure);
  }

  private static void explain(Object member, Throwable failure) {
    if (failure instanceof SSLException || failure.getCause() instanceof SSLException) {
      Log.warn(
          member
              + " is no member: it has another cluster.secret or certificate, or is an older"
              + " release");
    }
  }

  private boolean alive(HostPort member) {
    return WallClock.steady() - heardAt.getOrDefault(member, Double.NEGATIVE_INFINITY)
        < SILENT_SECONDS;
  }

  /** Returns the other members that answer. */
  List<HostPort> alive() {
    return others.stream().filter(this::alive).toList();
  }

  Future<Buffer> call(HostPort member, String path, Buffer body) {
    return client
        .request(
            new RequestOptions()
                .setMethod(HttpMethod.POST)
                .setHost(member.host())
                .setPort(member.port())
                .setURI(path)
                .setConnectTimeout(CALL_MILLIS)
                .setIdleTimeout(CALL_MILLIS))
        .compose(
            request ->
                request
                    .send(body)
                    .expecting(HttpResponseExpectation.SC_OK)
                    .compose(HttpClientResponse::body));
  }

  /** Calls every other member that is alive, and returns the answers that come. */
  Future<List<Buffer>> callAll(String path, Buffer body) {
    List<Future<Buffer>> answers =
        alive().stream().map(member -> call(member, path, body).otherwiseEmpty()).toList();
    return Future.all(answers)
        .map(done -> answers.stream().map(Future::result).filter(Objects::nonNull).toList());
  }
}
