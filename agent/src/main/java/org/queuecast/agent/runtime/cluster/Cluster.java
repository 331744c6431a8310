package org.queuecast.agent.runtime.cluster;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.HazelcastInstance;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.Message;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.sink.history.StateStore;

/**
 * A Vert.x cluster on Hazelcast. A router belongs to the member that owns its name's partition, so
 * Hazelcast's own rebalancing moves routers when members come and go.
 */
public final class Cluster implements Membership {
  /** The event bus listens this far above the member's port. */
  public static final int EVENT_BUS_OFFSET = 100;

  private static final int ASK_MILLIS = 4000;

  private final HostPort self;
  private final HazelcastInstance hazelcast;
  private final Vertx vertx;

  /**
   * Joins the members. {@code chosen} says which of them this agent is, where its addresses do not.
   */
  public Cluster(List<HostPort> members, Optional<HostPort> chosen) throws IOException {
    self = chosen.isPresent() ? chosen.get() : own(members);
    if (!members.contains(self)) {
      throw new BadInputException("--member " + self + " is not one of cluster.members " + members);
    }
    VertxOptions options = Membership.options();
    options
        .getEventBusOptions()
        .setHost(self.resolve().getHostAddress())
        .setPort(self.port() + EVENT_BUS_OFFSET)
        .setConnectTimeout(2000);
    try {
      hazelcast = Grid.join(members, self);
    } catch (RuntimeException e) {
      throw cannotJoin(e);
    }
    try {
      vertx =
          Vertx.builder()
              .with(options)
              .withClusterManager(new HazelcastClusterManager(hazelcast))
              .buildClustered()
              .toCompletionStage()
              .toCompletableFuture()
              .join();
    } catch (CompletionException e) {
      hazelcast.shutdown();
      throw cannotJoin(e);
    }
  }

  private IOException cannotJoin(RuntimeException failure) {
    return new IOException(
        "cannot join the cluster as "
            + self
            + ", with the event bus on port "
            + (self.port() + EVENT_BUS_OFFSET)
            + ": "
            + Log.cause(failure),
        failure);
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
  public boolean owns(String router) {
    Member owner = hazelcast.getPartitionService().getPartition(router).getOwner();
    return owner != null && owner.localMember();
  }

  @Override
  public StateStore share(StateStore own) {
    return new StateStore() {
      @Override
      public Optional<byte[]> get(String key) {
        return attempt(() -> mapOf(key).get(key)).or(() -> own.get(key));
      }

      @Override
      public void put(String key, byte[] value) {
        own.put(key, value);
        attempt(() -> mapOf(key).put(key, value));
      }
    };
  }

  private Map<String, byte[]> mapOf(String key) {
    return key.startsWith("alerts/")
        ? hazelcast.getReplicatedMap(Grid.ALERTS)
        : hazelcast.getMap(Grid.MODELS);
  }

  private static Optional<byte[]> attempt(Supplier<byte @Nullable []> operation) {
    try {
      return Optional.ofNullable(operation.get());
    } catch (RuntimeException e) {
      Log.warn("cannot share state with the cluster: " + Log.cause(e));
      return Optional.empty();
    }
  }

  @Override
  public Function<String, Future<List<String>>> serve(UnaryOperator<String> answerer) {
    vertx
        .eventBus()
        .<String>consumer(
            address(hazelcast.getCluster().getLocalMember()),
            question ->
                vertx
                    .executeBlocking(() -> answerer.apply(question.body()), false)
                    .onSuccess(question::reply)
                    .onFailure(failure -> question.fail(400, Log.cause(failure))))
        .completion()
        .await();
    return question -> {
      // The page shows what the members that answer know. This member's own failure is the caller's
      // error.
      List<Future<String>> answers =
          hazelcast.getCluster().getMembers().stream()
              .map(
                  member ->
                      member.localMember()
                          ? vertx.executeBlocking(() -> answerer.apply(question), false)
                          : vertx
                              .eventBus()
                              .<String>request(
                                  address(member),
                                  question,
                                  new DeliveryOptions().setSendTimeout(ASK_MILLIS))
                              .map(Message::body)
                              .otherwiseEmpty())
              .toList();
      return Future.all(answers)
          .map(done -> answers.stream().map(Future::result).filter(Objects::nonNull).toList());
    };
  }

  private static String address(Member member) {
    return "queuecast.api." + member.getAddress();
  }

  @Override
  public void leave() {
    vertx.close().await();
    hazelcast.shutdown();
  }
}
