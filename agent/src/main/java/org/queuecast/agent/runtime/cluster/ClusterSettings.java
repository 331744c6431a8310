package org.queuecast.agent.runtime.cluster;

import java.util.List;
import java.util.Optional;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Pem;
import org.queuecast.agent.input.Reading;
import org.queuecast.agent.input.Secret;

/**
 * The cluster to join.
 *
 * @param members every member; none for no cluster
 * @param secret what all members know, if anything
 * @param identity this member's certificate, if it has one in place of a secret
 * @param authority the certificates that sign every member's, or nothing
 */
public record ClusterSettings(
    List<HostPort> members, Secret secret, Optional<Pem.Identity> identity, String authority) {
  /** The usual port. */
  public static final int PORT = 5701;

  private static final int LEAST_SECRET = 16;

  /** Reads the config's {@code cluster}. */
  public static ClusterSettings read(Node node, Reading reading) {
    node.allow("members secret tls");
    Node tls = node.get("tls").allow("certificate key ca_file");
    if (tls.present() && node.get("secret").present()) {
      throw node.error("give either 'secret' or 'tls'");
    }
    return new ClusterSettings(
        node.get("members").items().stream()
            .map(member -> member.as(text -> HostPort.parse(text, PORT)))
            .distinct()
            .toList(),
        Secret.read(node.get("secret"), reading.folder(), Secret.NONE),
        tls.present() ? Optional.of(Pem.Identity.read(tls, reading.folder())) : Optional.empty(),
        tls.present()
            ? tls.get("ca_file").as(name -> Pem.certificates(reading.folder().resolve(name)))
            : "");
  }

  /** Returns how an outsider could get in, if one could. */
  public Optional<String> warning() {
    if (members.isEmpty() || identity.isPresent() || secret.value().length() >= LEAST_SECRET) {
      return Optional.empty();
    }
    return Optional.of(
        secret.given()
            ? "cluster.secret is short enough to guess: use "
                + LEAST_SECRET
                + " random characters or more"
            : "the cluster has no secret, so whoever reaches its port can read data and change"
                + " alerts: set cluster.secret or cluster.tls");
  }
}
