package org.queuecast.agent.sink.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Pem;
import org.queuecast.agent.input.Reading;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.pipeline.report.Selection;

/**
 * How the page is served.
 *
 * @param listen its address
 * @param token what a visitor must present, if anything
 * @param tls the certificate to serve HTTPS with, if any
 * @param metrics the fields that /metrics shows
 */
public record WebSettings(
    HostPort listen, Secret token, Optional<Pem.Identity> tls, Selection metrics) {
  /** The top-level config keys. */
  public static final String KEYS = "listen token tls metrics";

  /** The usual port. */
  public static final int PORT = 9470;

  /** Reads the settings from a config. */
  public static WebSettings read(Node root, Reading reading) {
    return new WebSettings(
        root.get("listen").as(text -> HostPort.parse(text, PORT), new HostPort("127.0.0.1", PORT)),
        Secret.read(
            root.get("token"),
            reading.folder(),
            Secret.fromEnvironment("QUEUECAST_TOKEN", reading.folder())),
        root.get("tls").present()
            ? Optional.of(
                Pem.Identity.read(root.get("tls").allow("certificate key"), reading.folder()))
            : Optional.empty(),
        Selection.read(root.get("metrics").allow("series").get("series")));
  }

  /** Returns the page's URL. One that listens everywhere goes by this machine's name. */
  public String url(int port) {
    String host = listen.host().matches("0\\.0\\.0\\.0|::") ? HostPort.ownName() : listen.host();
    return (tls.isPresent() ? "https://" : "http://") + new HostPort(host, port) + "/";
  }

  /** Returns the address, if the page may listen there. */
  public InetSocketAddress address() throws IOException {
    InetAddress host = listen.resolve();
    if (!host.isLoopbackAddress() && !token.given()) {
      throw new BadInputException(
          "listening on " + listen + " needs a token: set QUEUECAST_TOKEN, or listen on 127.0.0.1");
    }
    return new InetSocketAddress(host, listen.port());
  }
}
