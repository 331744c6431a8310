package org.queuecast.agent.runtime.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import org.infinispan.Cache;
import org.infinispan.configuration.cache.CacheMode;
import org.infinispan.configuration.cache.ConfigurationBuilder;
import org.infinispan.configuration.global.GlobalConfigurationBuilder;
import org.infinispan.configuration.global.ShutdownHookBehavior;
import org.infinispan.manager.DefaultCacheManager;
import org.infinispan.remoting.transport.jgroups.AbstractJGroupsChannelConfigurator;
import org.infinispan.remoting.transport.jgroups.JGroupsTransport;
import org.jgroups.Address;
import org.jgroups.BytesMessage;
import org.jgroups.JChannel;
import org.jgroups.MergeView;
import org.jgroups.Message;
import org.jgroups.View;
import org.jgroups.blocks.MessageDispatcher;
import org.jgroups.blocks.RequestOptions;
import org.jgroups.blocks.ResponseMode;
import org.jgroups.conf.ProtocolConfiguration;
import org.jgroups.fork.ForkChannel;
import org.jgroups.protocols.FD_ALL3;
import org.jgroups.protocols.FORK;
import org.jgroups.protocols.FRAG4;
import org.jgroups.protocols.MERGE3;
import org.jgroups.protocols.PerDestinationBundler;
import org.jgroups.protocols.TCP;
import org.jgroups.protocols.TCPPING;
import org.jgroups.protocols.UNICAST3;
import org.jgroups.protocols.VERIFY_SUSPECT2;
import org.jgroups.protocols.pbcast.GMS;
import org.jgroups.protocols.pbcast.NAKACK2;
import org.jgroups.protocols.pbcast.STABLE;
import org.jgroups.util.DefaultSocketFactory;
import org.jgroups.util.NameCache;
import org.jgroups.util.Rsp;

/**
 * Starts JGroups, which knows who is a member, and on it Infinispan, which keeps copies of their
 * state.
 */
final class Engine implements AutoCloseable {
  /** A member that is silent for this long is taken to have left. */
  static final int SILENT_MILLIS = 6000;

  private static final int CALL_MILLIS = 4000;
  private static final int SLOW_CALL_MILLIS = 300_000;
  private static final String NAME = "queuecast";

  private final ClusterSettings settings;
  private final TCPPING discovery = new TCPPING();
  private final JChannel channel;
  private final DefaultCacheManager caches;
  private final ForkChannel questions;
  private final MessageDispatcher dispatcher;
  private volatile UnaryOperator<String> answerer = question -> "";

  /** Joins the cluster under a name, by TLS on one port. */
  Engine(ClusterSettings settings, String name, InetSocketAddress address, SSLContext tls)
      throws Exception {
    this.settings = settings;
    DefaultSocketFactory sockets = new DefaultSocketFactory(tls);
    sockets.setServerSocketConfigurator(
        socket -> {
          ((SSLServerSocket) socket).setNeedClientAuth(true);
          ((SSLServerSocket) socket).setEnabledProtocols(new String[] {"TLSv1.3"});
        });
    TCP transport = new TCP();
    transport.setBindAddress(address.getAddress()).setBindPort(address.getPort()).setPortRange(0);
    transport.setSocketFactory(sockets);
    // A TLS handshake with a paused member hangs, and must not hold up the heartbeats to the
    // others.
    transport.setBundler(new PerDestinationBundler().useSingleSenderThread(false));
    // A closed connection tells of a killed process at once, with no second port to watch.
    transport
        .setValue("enable_suspect_events", true)
        .setValue("sock_conn_timeout", 2000)
        .setValue("peer_addr_read_timeout", CALL_MILLIS)
        .setValue("tcp_nodelay", true)
        .setValue("non_blocking_sends", true)
        .setValue("max_send_queue", 2000);
    discovery.setPortRange(0);
    lookUp();
    channel =
        new JChannel(
                transport,
                discovery,
                new MERGE3().setMinInterval(1000).setMaxInterval(3000),
                new FD_ALL3().setTimeout(SILENT_MILLIS).setInterval(1000),
                new VERIFY_SUSPECT2().setTimeout(1000),
                new NAKACK2().useMcastXmit(false),
                new UNICAST3(),
                new STABLE(),
                new GMS().printLocalAddress(false).setJoinTimeout(2000),
                new FRAG4(),
                new FORK())
            .name(name);
    questions = new ForkChannel(channel, NAME, "questions");
    dispatcher = new MessageDispatcher(questions, this::answer);
    GlobalConfigurationBuilder global = GlobalConfigurationBuilder.defaultClusteredBuilder();
    global
        .transport()
        .clusterName(NAME)
        .nodeName(name)
        .addProperty(JGroupsTransport.CHANNEL_CONFIGURATOR, new OwnChannel(channel));
    global.metrics().gauges(false).histograms(false);
    global.shutdown().hookBehavior(ShutdownHookBehavior.DONT_REGISTER);
    caches = new DefaultCacheManager(global.build());
    questions.connect(NAME);
  }

  /** Looks the members' names up again, and returns how many addresses they have. */
  int lookUp() {
    List<InetSocketAddress> addresses = settings.addresses();
    discovery.setInitialHosts(addresses);
    return addresses.size();
  }

  /**
   * Returns a cache that is copied to every member, or else to two. Each side of a split goes on
   * using it.
   */
  Cache<String, byte[]> cache(String name, boolean everywhere) {
    ConfigurationBuilder config = new ConfigurationBuilder();
    config
        .clustering()
        .cacheMode(everywhere ? CacheMode.REPL_SYNC : CacheMode.DIST_SYNC)
        .remoteTimeout(CALL_MILLIS)
        .hash()
        .numSegments(16);
    return caches.createCache(name, config.build());
  }

  /** Returns the members' names, the oldest first. */
  List<String> members() {
    return view().getMembers().stream()
        .map(NameCache::get)
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  private View view() {
    return Objects.requireNonNullElseGet(
        channel.getView(), () -> View.create(channel.getAddress(), 0));
  }

  /** Returns a number that grows with each change of the members. */
  long viewNumber() {
    return view().getViewId().getId();
  }

  /** Returns whether the last change joined the sides of a split. */
  boolean merged() {
    return view() instanceof MergeView;
  }

  void serve(UnaryOperator<String> next) {
    answerer = next;
  }

  private byte[] answer(Message question) {
    return answerer
        .apply(new String(question.getArray(), question.getOffset(), question.getLength(), UTF_8))
        .getBytes(UTF_8);
  }

  /**
   * Puts a question to the other members, and returns the answers that come in time. One about
   * every queue may be slow.
   */
  List<String> ask(String question, boolean slow) throws Exception {
    List<Address> others =
        view().getMembers().stream()
            .filter(member -> !member.equals(channel.getAddress()))
            .toList();
    if (others.isEmpty()) {
      return List.of();
    }
    return dispatcher
        .<byte[]>castMessage(
            others,
            new BytesMessage(null, question.getBytes(UTF_8)),
            new RequestOptions(ResponseMode.GET_ALL, slow ? SLOW_CALL_MILLIS : CALL_MILLIS)
                .anycasting(true)
                .flags(Message.Flag.OOB))
        .values()
        .stream()
        .map(Rsp::getValue)
        .filter(Objects::nonNull)
        .map(answer -> new String(answer, UTF_8))
        .filter(answer -> !answer.isEmpty())
        .toList();
  }

  @Override
  public void close() {
    questions.close();
    caches.stop();
    channel.close();
  }

  /**
   * Hands Infinispan our channel. A transport that holds one will not do: Infinispan copies that
   * without the channel, and falls back on multicast in the clear.
   */
  private static final class OwnChannel extends AbstractJGroupsChannelConfigurator {
    private final JChannel channel;

    OwnChannel(JChannel channel) {
      this.channel = channel;
    }

    @Override
    public String getName() {
      return NAME;
    }

    @Override
    public JChannel createChannel(String name) {
      return channel;
    }

    @Override
    public String getProtocolStackString() {
      return channel.getProperties();
    }

    @Override
    public List<ProtocolConfiguration> getProtocolStack() {
      return List.of();
    }
  }
}
