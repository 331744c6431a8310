package org.queuecast.agent.runtime.cluster;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.queuecast.agent.sink.history.StateStore;

/** An agent without a cluster. It owns everything, and opens no port. */
public record Alone(@Override Vertx vertx) implements Membership {
  /** Starts Vert.x. */
  public Alone() {
    this(Vertx.vertx(Membership.options()));
  }

  @Override
  public String name() {
    return "";
  }

  @Override
  public boolean owns(String router) {
    return true;
  }

  @Override
  public StateStore share(StateStore own) {
    return own;
  }

  @Override
  public Function<String, Future<List<String>>> serve(UnaryOperator<String> answerer) {
    return question -> vertx.executeBlocking(() -> List.of(answerer.apply(question)), false);
  }

  @Override
  public void leave() {
    vertx.close().await();
  }
}
