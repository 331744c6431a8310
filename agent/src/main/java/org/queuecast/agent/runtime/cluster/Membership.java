package org.queuecast.agent.runtime.cluster;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.queuecast.agent.sink.history.StateStore;

/** This agent's place among others, or alone. */
public interface Membership {
  /** Returns the Vert.x instance. */
  Vertx vertx();

  /** Returns this member's address, or nothing if it is alone. */
  String name();

  /** Returns those of the routers that this member should poll. */
  Set<String> owned(List<String> routers);

  /** Returns a store whose state every member can take up. */
  StateStore state();

  /** Starts answering questions on workers, and returns what puts a question to every member. */
  Function<String, Future<List<String>>> serve(UnaryOperator<String> answerer);

  /** Leaves, and closes Vert.x. */
  void leave();

  /** Returns the options for an agent, which has little to do on its event loop. */
  static VertxOptions options() {
    // Netty names its channels after a hardware address, and warns on a machine that shows none.
    System.getProperties().putIfAbsent("io.netty.machineId", "02:00:00:00:00:01");
    return new VertxOptions()
        .setEventLoopPoolSize(1)
        .setWorkerPoolSize(4)
        .setMaxWorkerExecuteTime(10)
        .setMaxWorkerExecuteTimeUnit(TimeUnit.MINUTES)
        .setFileSystemOptions(
            new FileSystemOptions()
                .setClassPathResolvingEnabled(false)
                .setFileCachingEnabled(false));
  }
}
