package org.queuecast.agent.sink.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.auth.User;
import io.vertx.ext.auth.authentication.UsernamePasswordCredentials;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.AuthenticationHandler;
import io.vertx.ext.web.handler.BasicAuthHandler;
import io.vertx.ext.web.handler.ChainAuthHandler;
import io.vertx.ext.web.handler.HttpException;
import io.vertx.ext.web.handler.SimpleAuthenticationHandler;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Secret;

/**
 * Admits those who give the token as a bearer token or as a password. Without a token, only local
 * names.
 */
final class Gate {
  private final Supplier<Secret> token;

  private Gate(Supplier<Secret> token) {
    this.token = token;
  }

  static AuthenticationHandler of(Supplier<Secret> token) {
    Gate gate = new Gate(token);
    return ChainAuthHandler.any()
        .add(SimpleAuthenticationHandler.create().authenticate(gate::bearer))
        .add(
            BasicAuthHandler.create(
                credentials ->
                    gate.verdict(
                        gate.matches(((UsernamePasswordCredentials) credentials).getPassword())),
                "queuecast"));
  }

  /**
   * Returns whether a request that writes cannot have come from another site's page. A browser
   * sends the operator's password with such a request too. But it tells where the page came from,
   * and sends no JSON to another site without its consent, which is never given.
   */
  static boolean ownPage(HttpServerRequest request) {
    String site = request.getHeader("Sec-Fetch-Site");
    String origin = request.getHeader("Origin");
    boolean own =
        site != null
            ? site.equals("same-origin")
            : origin == null
                || origin
                    .replaceFirst("^https?://", "")
                    .equalsIgnoreCase(request.getHeader("Host"));
    return own
        && (!request.method().equals(HttpMethod.POST)
            || String.valueOf(request.getHeader("Content-Type"))
                .matches("(?i)application/json(;.*)?"));
  }

  private Future<User> bearer(RoutingContext context) {
    if (!token.get().given()) {
      // Another site could point its own name at loopback, and then read us through the operator's
      // browser.
      HostAndPort authority = context.request().authority();
      return verdict(authority == null || authority.host().matches("(?i)localhost|[\\d.]+|\\[.*]"));
    }
    String[] header =
        Objects.requireNonNullElse(context.request().getHeader("Authorization"), "").split(" ", 2);
    return verdict(matches(header[header.length - 1]));
  }

  private boolean matches(@Nullable String given) {
    return given != null
        && token.get().given()
        && MessageDigest.isEqual(given.getBytes(UTF_8), token.get().value().getBytes(UTF_8));
  }

  private Future<User> verdict(boolean admitted) {
    return admitted
        ? Future.succeededFuture(User.fromName("operator"))
        : Future.failedFuture(new HttpException(401));
  }
}
