package org.queuecast.agent.sink.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Reading;
import org.queuecast.agent.input.Secret;

/**
 * How the page is served.
 *
 * @param listen its address
 * @param token what a visitor must present, if anything
 */
public record WebSettings(HostPort listen, Secret token) {
  /** The top-level config keys. */
  public static final String KEYS = "listen token";

  /** The usual port. */
  public static final int PORT = 9470;

  /** Reads the settings from a config. */
  public static WebSettings read(Node root, Reading reading) {
    return new WebSettings(
        root.get("listen").as(text -> HostPort.parse(text, PORT), new HostPort("127.0.0.1", PORT)),
        Secret.read(
            root.get("token"), reading.folder(), Secret.fromEnvironment("QUEUECAST_TOKEN")));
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
