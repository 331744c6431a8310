package org.queuecast.agent.runtime.cluster;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.net.NetworkInterface;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.sink.history.History;
import org.queuecast.agent.sink.history.StateStore;

/**
 * Agents that share routers out among those of a fixed list that answer. There is no leader and no
 * quorum.
 */
public final class Cluster implements Membership {
  /** A sharing out, and what it came from. */
  private record Share(List<HostPort> others, List<String> routers, Set<String> own) {}

  private final HostPort self;
  private final Vertx vertx;
  private final Peers peers;
  private final SharedState state;
  private Share share = new Share(List.of(), List.of(), Set.of());

  /**
   * Joins the members. {@code chosen} says which of them this agent is, where its addresses do not.
   */
  public Cluster(ClusterSettings settings, Optional<HostPort> chosen, History history)
      throws IOException {
    self = chosen.isPresent() ? chosen.get() : own(settings.members());
    if (!settings.members().contains(self)) {
      throw new BadInputException(
          "--member " + self + " is not one of cluster.members " + settings.members());
    }
    settings.warning().ifPresent(Log::warn);
    vertx = Vertx.vertx(Membership.options());
    try {
      peers = new Peers(vertx, settings, self);
    } catch (GeneralSecurityException | CompletionException e) {
      vertx.close().await();
      throw new IOException("cannot join the cluster as " + self + ": " + Log.cause(e), e);
    }
    state = new SharedState(history, peers);
  }

  private static HostPort own(List<HostPort> members) throws IOException {
    List<HostPort> here = new ArrayList<>();
    for (HostPort member : members) {
      if (member.resolve().isLoopbackAddress()
          || NetworkInterface.getByInetAddress(member.resolve()) != null) {
        here.add(member);
      }
    }
    if (here.size() != 1) {
      throw new BadInputException(
          here.size()
              + " of cluster.members are addresses of this machine: say which one this agent is,"
              + " with --member HOST:PORT");
    }
    return here.get(0);
  }

  @Override
  public Vertx vertx() {
    return vertx;
  }

  @Override
  public String name() {
    return self.toString();
  }

  @Override
  public synchronized Set<String> owned(List<String> routers) {
    List<HostPort> others = peers.alive();
    if (!others.equals(share.others) || !routers.equals(share.routers)) {
      share =
          new Share(
              others,
              routers,
              Shares.of(self, Stream.concat(Stream.of(self), others.stream()).toList(), routers));
    }
    return share.own;
  }

  @Override
  public StateStore state() {
    return state;
  }

  @Override
  public Function<String, Future<List<String>>> serve(UnaryOperator<String> answerer) {
    peers.serve("/ask", question -> Buffer.buffer(answerer.apply(question.toString())));
    // The page shows what the members that answer know. This member's own failure is the caller's
    // error.
    return question -> {
      Future<List<Buffer>> others = peers.callAll("/ask", Buffer.buffer(question));
      return vertx
          .executeBlocking(() -> answerer.apply(question), false)
          .compose(
              own ->
                  others.map(
                      answers ->
                          Stream.concat(Stream.of(own), answers.stream().map(Buffer::toString))
                              .toList()));
    };
  }

  @Override
  public void leave() {
    state.flush();
    vertx.close().await();
  }
}
