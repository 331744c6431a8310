package org.queuecast.agent.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.queuecast.agent.alert.Receiver;
import org.queuecast.agent.alert.Rule;
import org.queuecast.agent.history.History;
import org.queuecast.agent.history.Retention;
import org.queuecast.agent.influx.InfluxTarget;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.source.QueueId;
import org.queuecast.agent.source.Source;
import org.queuecast.agent.source.capture.CaptureSource;
import org.queuecast.agent.source.qdisc.QdiscSource;
import org.queuecast.agent.source.snmp.RouterSource;
import org.queuecast.agent.source.snmp.Vendor;
import org.queuecast.sample.Link;

/** Reads a config, and says what to mend and where. */
public final class ConfigFile {
  private static final double LOCAL_INTERVAL_SECONDS = 0.01;

  private final Node root;
  private final Path folder;
  private final Map<String, String> places = new HashMap<>();

  private ConfigFile(Node root, Path folder) {
    this.root =
        root.allow(
            "listen token data history influx defaults local routers captures vendors queues alerts"
                + " cluster");
    this.folder = folder;
  }

  /**
   * Reads a file, or takes the defaults. Flags, by the path of the key that each stands for,
   * override it.
   */
  public static Config read(Optional<Path> file, Map<String, String> flags) {
    Node root = file.map(YamlFile::read).orElseGet(() -> YamlFile.parse("the command line", ""));
    for (Map.Entry<String, String> flag : flags.entrySet()) {
      root = root.with(flag.getKey(), flag.getValue());
    }
    return new ConfigFile(
            root, file.map(path -> path.toAbsolutePath().getParent()).orElse(Path.of("")))
        .config();
  }

  /** Returns the vendors that are built in, and those of a config. */
  public static List<Vendor> vendors(Node root) {
    return Stream.concat(
            Vendor.builtIn().stream(), root.get("vendors").items().stream().map(Vendor::read))
        .toList();
  }

  private Config config() {
    Node history = root.get("history").allow("retention max_size");
    Retention retention =
        new Retention(
            history.get("retention").as(Units::seconds, Retention.USUAL.seconds()),
            history.get("max_size").as(Units::bytes, Retention.USUAL.bytes()));
    if (retention.bytes() < 1 << 20) {
      throw history.get("max_size").error("must be at least 1MiB");
    }
    List<QueueSettings> queues =
        Stream.concat(
                Stream.of(QueueSettings.read(root.get("defaults"), false)),
                root.get("queues").items().stream().map(entry -> QueueSettings.read(entry, true)))
            .toList();
    Node alerts = root.get("alerts").allow("default_rules rules receivers");
    List<Receiver> receivers =
        alerts.get("receivers").items().stream()
            .map(node -> named("receiver", node, Receiver.read(node, folder), Receiver::name))
            .toList();
    return new Config(
        root.get("listen")
            .as(text -> HostPort.parse(text, Config.PORT), new HostPort("127.0.0.1", Config.PORT)),
        Secret.read(root.get("token"), folder, Secret.fromEnvironment("QUEUECAST_TOKEN")),
        root.get("data").present() ? root.get("data").as(folder::resolve) : usualData(),
        retention,
        influx(root.get("influx")),
        sources(queues),
        queues,
        rules(alerts),
        receivers,
        root.get("cluster").allow("members").get("members").items().stream()
            .map(member -> member.as(text -> HostPort.parse(text, Config.CLUSTER_PORT)))
            .toList(),
        places);
  }

  private static Path usualData() {
    Map<String, String> environment = System.getenv();
    if (environment.containsKey("STATE_DIRECTORY")) {
      return Path.of(environment.get("STATE_DIRECTORY"));
    }
    Path usual =
        Path.of(
            environment.getOrDefault(
                "XDG_STATE_HOME",
                environment.getOrDefault("HOME", System.getProperty("user.home"))
                    + "/.local/state"),
            "queuecast");
    return usual.isAbsolute() && History.writable(usual)
        ? usual
        : Path.of(
            System.getProperty("java.io.tmpdir"), "queuecast-" + System.getProperty("user.name"));
  }

  private Optional<InfluxTarget> influx(Node node) {
    if (!node.allow("url bucket org token api ca_file").present()) {
      return Optional.empty();
    }
    Secret token = Secret.read(node.get("token"), folder, Secret.fromEnvironment("INFLUX_TOKEN"));
    if (!node.get("url").present() || !node.get("bucket").present()) {
      throw node.error("needs both a url and a bucket (--influx and --bucket)");
    }
    String api = node.get("api").choice("auto 1 2 3");
    String ca = node.get("ca_file").as(name -> folder.resolve(name).toString(), "");
    places.put("influx", node.place());
    return Optional.of(
        node.get("url")
            .as(
                url ->
                    new InfluxTarget(
                        url, node.get("bucket").text(), node.get("org").text(""), token, api, ca)));
  }

  private List<Source> sources(List<QueueSettings> queues) {
    List<Source> sources = new ArrayList<>();
    List<Vendor> vendors =
        root.get("routers").present() || root.get("vendors").present() ? vendors(root) : List.of();
    root.get("routers")
        .items()
        .forEach(
            node ->
                sources.add(
                    named(
                        "source",
                        node,
                        RouterSource.read(node, folder, vendors, ConfigFile::sourceName),
                        Source::name)));
    for (Node node : root.get("captures").items()) {
      CaptureSource capture =
          named("source", node, CaptureSource.read(node, ConfigFile::sourceName), Source::name);
      Link link = QueueSettings.of(new QueueId(capture.name(), capture.device()), queues).link();
      if (Double.isNaN(link.bitsPerSecond()) || !link.buffer().known()) {
        throw node.error(
            "captured packets are offered to a modelled queue: give link_rate and buffer under"
                + " defaults, or under queues with match: "
                + capture.name()
                + "/*");
      }
      sources.add(capture);
    }
    Node local = root.get("local");
    if (local.isMap() || local.flag(sources.isEmpty())) {
      Node settings = local.isMap() ? local.allow("name interval") : YamlFile.parse("", "");
      double interval = settings.get("interval").as(Units::seconds, LOCAL_INTERVAL_SECONDS);
      if (interval < 0.001 || interval > 1) {
        throw settings.get("interval").error("must be from 1ms to 1s");
      }
      sources.add(
          named(
              "source",
              local,
              new QdiscSource(
                  settings.get("name").as(ConfigFile::sourceName, hostName()), interval),
              Source::name));
    }
    return sources;
  }

  private <T> T named(String what, Node node, T value, Function<T, String> name) {
    String earlier = places.put(what + " " + name.apply(value), node.place());
    if (earlier != null) {
      throw node.error(
          "the name '"
              + name.apply(value)
              + "' is already used at "
              + earlier
              + ": give each "
              + what
              + " a name of its own");
    }
    return value;
  }

  private static String sourceName(String name) {
    if (name.isBlank() || name.contains("/") || name.length() > 200) {
      throw new BadInputException("a source's name must have 1 to 200 characters, and no slash");
    }
    return name;
  }

  /** Asks the kernel, because a look-up of our own name can wait long for DNS. */
  private static String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException e) {
      return "local";
    }
  }

  /** A rule with a default's name takes its place. */
  private List<Rule> rules(Node alerts) {
    Map<String, Rule> rules = new LinkedHashMap<>();
    if (alerts.get("default_rules").flag(true)) {
      Rule.DEFAULTS.forEach(rule -> rules.put(rule.name(), rule));
    }
    for (Node node : alerts.get("rules").items()) {
      Rule rule = named("rule", node, Rule.read(node), Rule::name);
      rules.put(rule.name(), rule);
    }
    return List.copyOf(rules.values());
  }
}
