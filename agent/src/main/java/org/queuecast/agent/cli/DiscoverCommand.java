package org.queuecast.agent.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.config.ConfigFile;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.report.Json;
import org.queuecast.agent.source.snmp.Access;
import org.queuecast.agent.source.snmp.Inventory;
import org.queuecast.agent.source.snmp.RouterSource;
import org.queuecast.agent.source.snmp.Vendor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code discover} command. */
@Command(
    description = "List a router's interfaces and QoS queues by SNMP, as a ready config.",
    footer = {
      "  queuecast discover 192.0.2.1 > queuecast.yaml",
      "  SNMP_AUTH_PASSWORD=... SNMP_PRIVACY_PASSWORD=... queuecast discover edge1 --user monitor"
    })
final class DiscoverCommand implements Callable<Integer> {
  @Parameters(paramLabel = "HOST[:PORT]", description = "The router.")
  private String host;

  @Option(
      names = "--community",
      paramLabel = "NAME",
      description = "The v2c community (SNMP_COMMUNITY, or else public).")
  private String community = System.getenv().getOrDefault("SNMP_COMMUNITY", "public");

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "Use v3, with SNMP_AUTH_PASSWORD and SNMP_PRIVACY_PASSWORD.")
  private String user = "";

  @Option(names = "--auth", paramLabel = "NAME", description = "One of " + Access.AUTH + ".")
  private String auth = "sha256";

  @Option(names = "--privacy", paramLabel = "NAME", description = "One of " + Access.PRIVACY + ".")
  private String privacy = "aes128";

  @Option(names = "--context", paramLabel = "NAME", description = "The v3 context.")
  private String context = "";

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description = "How long to wait for each answer (3s).")
  private double timeout = 3;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Also look for this config's vendors.")
  private @Nullable Path config;

  @Option(names = "--json", description = "Print one JSON object instead of a config.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    Access access;
    try {
      access =
          new Access(
              HostPort.parse(host, 161),
              new Secret(community),
              user,
              auth,
              password("AUTH"),
              privacy,
              password("PRIVACY"),
              context,
              timeout);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
    Inventory found =
        RouterSource.discover(
            access, config == null ? Vendor.builtIn() : ConfigFile.vendors(YamlFile.read(config)));
    if (found.interfaces().isEmpty()) {
      throw new IOException(
          access.address()
              + " answers, but shows no interfaces: let its view include 1.3.6.1.2.1.2 and"
              + " 1.3.6.1.2.1.31");
    }
    List<Map<String, Object>> queues =
        found.queues().stream()
            .map(
                queue ->
                    Json.object(
                        "interface",
                        queue.interfaceName(),
                        "interface_index",
                        queue.interfaceIndex(),
                        "name",
                        queue.name()))
            .toList();
    System.out.println(
        json
            ? Json.write(Json.object("interfaces", found.interfaces(), "queues", queues))
            : config(access, found));
    return 0;
  }

  private Secret password(String kind) {
    return user.isEmpty() ? Secret.NONE : Secret.fromEnvironment("SNMP_" + kind + "_PASSWORD");
  }

  /** JSON's quoting is also YAML's, so no name can break out of its place. */
  private String config(Access access, Inventory found) {
    List<String> lines =
        new ArrayList<>(
            List.of("routers:", "  - host: " + Json.write(access.address().toString())));
    if (found.systemName().matches("[\\w.-]{1,200}")) {
      lines.add("    name: " + Json.write(found.systemName()));
    }
    if (user.isEmpty() && !community.equals("public")) {
      lines.add("    community: {env: SNMP_COMMUNITY}    # set this variable for the agent");
    }
    if (!user.isEmpty()) {
      lines.add("    user: " + Json.write(user));
    }
    if (!context.isEmpty()) {
      lines.add("    context: " + Json.write(context));
    }
    if (access.authPassword().given()) {
      lines.addAll(List.of("    auth: " + auth, "    auth_password: {env: SNMP_AUTH_PASSWORD}"));
    }
    if (access.privacyPassword().given()) {
      lines.addAll(
          List.of("    privacy: " + privacy, "    privacy_password: {env: SNMP_PRIVACY_PASSWORD}"));
    }
    lines.addAll(
        List.of(
            "    interval: 10s",
            "    interfaces:    # each with its QoS queues; remove the list to watch all that are"
                + " up"));
    for (Inventory.Interface each : found.interfaces()) {
      long queues =
          found.queues().stream().filter(queue -> queue.interfaceIndex() == each.index()).count();
      boolean watched = each.up() && (each.counterBits() > 0 || queues > 0);
      lines.add(
          (watched ? "      - " : "      # - ")
              + quoted(each.name())
              + "    # "
              + (each.speed() > 0 ? Words.rate((double) each.speed()) : "no speed")
              + (each.up() ? "" : ", down or loopback")
              + (each.counterBits() == 64
                  ? ""
                  : each.counterBits() == 32 ? ", 32-bit counters" : ", no counters")
              + (queues > 0 ? ", " + queues + " QoS queues" : ""));
    }
    found.queues().stream()
        .filter(queue -> queue.interfaceIndex() == 0)
        .findFirst()
        .ifPresent(queue -> lines.add("      - " + quoted(queue.interfaceName())));
    return String.join("\n", lines);
  }

  /** A question mark matches any character, so it can stand for those that YAML cannot hold. */
  private static String quoted(String name) {
    return Json.write(name.replaceAll("[\\p{Cc}\\u2028\\u2029\\u00a0]", "?"));
  }
}
