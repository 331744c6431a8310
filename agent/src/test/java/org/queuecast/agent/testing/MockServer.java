package org.queuecast.agent.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.zip.GZIPInputStream;

/** An HTTP server on loopback that keeps each request, and answers as told. */
public final class MockServer implements AutoCloseable {
  public record Request(
      String uri, String authorization, String body, boolean gzipped, int status) {}

  public final List<Request> requests = new CopyOnWriteArrayList<>();

  /** From a request's body to the status. */
  public volatile ToIntFunction<String> answer = body -> 204;

  /** From a request to the body of the answer. */
  public volatile Function<Request, String> reply = request -> "";

  private final HttpServer server;

  public MockServer() throws IOException {
    this(HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0));
  }

  public MockServer(HttpServer unstarted) {
    server = unstarted;
    server.createContext(
        "/",
        exchange -> {
          boolean gzipped =
              "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
          String body =
              new String(
                  (gzipped
                          ? new GZIPInputStream(exchange.getRequestBody())
                          : exchange.getRequestBody())
                      .readAllBytes(),
                  UTF_8);
          int status = answer.applyAsInt(body);
          Request request =
              new Request(
                  exchange.getRequestURI().toString(),
                  exchange.getRequestHeaders().getFirst("Authorization"),
                  body,
                  gzipped,
                  status);
          requests.add(request);
          byte[] text = reply.apply(request).getBytes(UTF_8);
          exchange.getResponseHeaders().add("Retry-After", "7");
          exchange.sendResponseHeaders(status, text.length == 0 ? -1 : text.length);
          if (text.length > 0) {
            exchange.getResponseBody().write(text);
          }
          exchange.close();
        });
    server.start();
  }

  public String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  public List<String> accepted() {
    return requests.stream().filter(request -> request.status < 300).map(Request::body).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
