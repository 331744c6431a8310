package org.queuecast.agent.sink.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.input.Secret;

/** Serves the page and the API. It only reads, and whatever may block runs on a worker. */
public final class WebServer extends VerticleBase {
  private static final String JSON = "application/json";
  private static final String TEXT = "text/plain; charset=utf-8";

  private final InetSocketAddress address;
  private final Supplier<Secret> token;
  private final AgentView agent;
  private final Function<String, Future<List<String>>> members;
  private final String page = Pages.live();
  private final String policy;
  private volatile int port;

  /**
   * Creates a server.
   *
   * @param members puts a question of the {@link Api} to every member of the cluster, or to this
   *     agent alone
   */
  public WebServer(
      InetSocketAddress address,
      Supplier<Secret> token,
      AgentView agent,
      Function<String, Future<List<String>>> members) {
    this.address = address;
    this.token = token;
    this.agent = agent;
    this.members = members;
    String script =
        page.substring(
            page.indexOf("<script>") + "<script>".length(), page.lastIndexOf("</script>"));
    policy =
        "default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline';"
            + " script-src 'sha256-"
            + Base64.getEncoder().encodeToString(digest(script))
            + "'";
  }

  @Override
  public Future<?> start() {
    return vertx
        .createHttpServer(
            new HttpServerOptions().setIdleTimeout(120).setHttp2ClearTextEnabled(false))
        .requestHandler(this::handle)
        .listen(address.getPort(), address.getAddress().getHostAddress())
        .onSuccess(server -> port = server.actualPort());
  }

  /** Returns the port that it listens on. */
  public int port() {
    return port;
  }

  private void handle(HttpServerRequest request) {
    String path = String.valueOf(request.path());
    if (!request.method().name().matches("GET|HEAD")) {
      send(request, 405, TEXT, "queuecast only answers GET\n");
    } else if (path.equals("/healthz")) {
      // A failing sink or router is no reason to restart the agent, so health stays 200 and says
      // so.
      reply(
          request,
          JSON,
          vertx.executeBlocking(
              () ->
                  Json.write(
                      Map.of(
                          "status",
                          agent.problems().isEmpty()
                                  && agent.sources().stream()
                                      .allMatch(source -> source.problem().isEmpty())
                              ? "ok"
                              : "degraded")),
              false));
    } else if (!admitted(request)) {
      request.response().putHeader("WWW-Authenticate", "Basic realm=\"queuecast\"");
      send(
          request,
          token.get().given() ? 401 : 403,
          TEXT,
          token.get().given()
              ? "give the token as the password, or as a bearer token\n"
              : "without a token, queuecast answers only to localhost or an IP address\n");
    } else if (path.equals("/")) {
      send(request, 200, "text/html; charset=utf-8", page);
    } else if (path.equals("/metrics")) {
      reply(
          request,
          "text/plain; version=0.0.4; charset=utf-8",
          vertx.executeBlocking(() -> Metrics.text(agent), false));
    } else if (path.matches("/api/(queues|history|evidence|whatif)")) {
      reply(
          request,
          JSON,
          Future.succeededFuture()
              .compose(ready -> ask(request, path.substring("/api/".length()))));
    } else {
      send(request, 404, TEXT, "try /, /api/queues, /metrics or /healthz\n");
    }
  }

  private Future<String> ask(HttpServerRequest request, String route) {
    Map<String, String> question = new HashMap<>();
    request.params().forEach(parameter -> question.put(parameter.getKey(), parameter.getValue()));
    question.put("route", route);
    return members
        .apply(Json.write(question))
        .compose(
            answers ->
                vertx.executeBlocking(
                    () ->
                        route.equals("queues")
                            ? merge(answers, question.getOrDefault("limit", ""))
                            : answers.stream()
                                .filter(answer -> !answer.equals(Api.NOT_HERE))
                                .findFirst()
                                .orElseThrow(
                                    () ->
                                        new NoSuchElementException(
                                            "no queue has the id '"
                                                + question.getOrDefault("id", "")
                                                + "'; /api/queues lists them")),
                    false));
  }

  private static String merge(List<String> answers, String limit) {
    if (answers.size() == 1) {
      return answers.get(0);
    }
    List<JsonNode> parts =
        answers.stream().map(answer -> Json.read(answer, JsonNode.class)).toList();
    Function<String, Stream<JsonNode>> all =
        key ->
            parts.stream()
                .flatMap(part -> StreamSupport.stream(part.path(key).spliterator(), false));
    List<JsonNode> queues =
        all.apply("queues")
            .sorted(Comparator.comparingDouble(queue -> -queue.path("risk").asDouble()))
            .limit(limit.matches("\\d{1,9}") ? Long.parseLong(limit) : Long.MAX_VALUE)
            .toList();
    return Json.write(
        Json.object(
            "total",
            parts.stream().mapToInt(part -> part.path("total").asInt()).sum(),
            "queues",
            queues,
            "alerts",
            all.apply("alerts").toList(),
            "sources",
            all.apply("sources").toList(),
            "problems",
            all.apply("problems").toList()));
  }

  private boolean admitted(HttpServerRequest request) {
    Secret wanted = token.get();
    if (!wanted.given()) {
      // Another site could point its own name at loopback, and then read us through the operator's
      // browser.
      HostAndPort authority = request.authority();
      return authority == null || authority.host().matches("(?i)localhost|[\\d.]+|\\[.*]");
    }
    String[] header =
        Objects.requireNonNullElse(request.getHeader("Authorization"), "").split(" ", 2);
    String given = header[header.length - 1];
    if (header[0].equalsIgnoreCase("Basic")
        && given.matches("([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")) {
      given = new String(Base64.getDecoder().decode(given), UTF_8).replaceFirst("^[^:]*:", "");
    }
    return MessageDigest.isEqual(digest(given), digest(wanted.value()));
  }

  private static byte[] digest(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private void reply(HttpServerRequest request, String type, Future<String> body) {
    body.onSuccess(text -> send(request, 200, type, text))
        .onFailure(
            failure -> {
              int status =
                  failure instanceof NoSuchElementException
                      ? 404
                      : failure instanceof BadInputException
                              || failure instanceof IllegalArgumentException
                          ? 400
                          : 500;
              send(request, status, JSON, Json.write(Map.of("error", Log.cause(failure))));
            });
  }

  private void send(HttpServerRequest request, int status, String type, String body) {
    request
        .response()
        .setStatusCode(status)
        .putHeader("Content-Type", type)
        .putHeader("Cache-Control", "no-store")
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Content-Security-Policy", policy)
        .end(body);
  }
}
