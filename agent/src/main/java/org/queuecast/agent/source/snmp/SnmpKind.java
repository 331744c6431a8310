package org.queuecast.agent.source.snmp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.queuecast.agent.input.Glob;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.source.Discovery;
import org.queuecast.agent.source.Probe;
import org.queuecast.agent.source.SourceKind;

/** Routers that are polled by SNMP, under the config keys {@code routers} and {@code vendors}. */
public final class SnmpKind implements SourceKind {
  @Override
  public String keys() {
    return "routers vendors";
  }

  @Override
  public void read(Node root, Context config) {
    if (root.get("routers").present() || root.get("vendors").present()) {
      List<Vendor> vendors = vendors(root);
      root.get("routers")
          .items()
          .forEach(node -> config.add(node, router(node, config.folder(), vendors)));
    }
  }

  /** Takes any target for a host, so it is asked last. */
  @Override
  public Optional<Discovery> discover(Probe probe) throws IOException {
    return Optional.of(SnmpDiscovery.of(probe, vendors(probe.config())));
  }

  private static List<Vendor> vendors(Node root) {
    return root.get("vendors").overriding(Vendor.builtIn(), Vendor::name, Vendor::read);
  }

  private static RouterSource router(Node node, Path folder, List<Vendor> vendors) {
    node.allow(
        "name host community user auth auth_password privacy privacy_password context interval"
            + " timeout interfaces version vendors packets_include_discards");
    HostPort address = node.get("host").as(text -> HostPort.parse(text, Access.PORT));
    Access access =
        node.build(
            () ->
                new Access(
                    address,
                    node.get("version").choice("auto 2c 1"),
                    Secret.read(node.get("community"), folder, new Secret("public")),
                    node.get("user").text(""),
                    node.get("auth").choice(Access.AUTH),
                    Secret.read(node.get("auth_password"), folder, Secret.NONE),
                    node.get("privacy").choice(Access.PRIVACY),
                    Secret.read(node.get("privacy_password"), folder, Secret.NONE),
                    node.get("context").text(""),
                    node.get("timeout").as(Units::seconds, 2.0)));
    double interval = node.get("interval").as(Units::seconds, 10.0);
    if (interval < 0.1) {
      throw node.get("interval").error("must be at least 100ms");
    }
    return new RouterSource(
        SourceKind.name(node, address.port() == Access.PORT ? address.host() : address.toString()),
        access,
        interval,
        node.get("interfaces").items().stream().map(item -> new Glob(item.text())).toList(),
        chosen(node.get("vendors"), vendors),
        node.get("packets_include_discards").present()
            ? Optional.of(node.get("packets_include_discards").flag(true))
            : Optional.empty());
  }

  /** Returns the vendors that a router lists, or all. */
  private static List<Vendor> chosen(Node names, List<Vendor> all) {
    if (!names.present()) {
      return all;
    }
    return names.items().stream()
        .map(
            name ->
                all.stream()
                    .filter(vendor -> vendor.name().equals(name.text()))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            name.error(
                                "is not one of "
                                    + all.stream()
                                        .map(Vendor::name)
                                        .collect(Collectors.joining(", ")))))
        .toList();
  }
}
