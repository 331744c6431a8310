package org.queuecast.agent.source.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.source.Inventory;
import org.queuecast.agent.source.server.Http;

/** Prometheus's form of a list, for http_sd and file_sd: groups of targets, each with labels. */
final class TargetGroups {
  /**
   * NetBox's plug-in puts this before each label. Prometheus's other labels with two underscores
   * are settings.
   */
  private static final String NETBOX = "__meta_netbox_";

  private TargetGroups() {}

  /** A list that a server gives. */
  record Served(Http http) implements Listing {
    @Override
    public String place() {
      return http.url().replaceAll("\\?.*", "");
    }

    @Override
    public List<Inventory.Device> devices() throws IOException {
      JsonNode groups = http.ask("", "Token");
      if (!groups.isArray()
          || !groups.valueStream().allMatch(group -> group.path("targets").isArray())) {
        throw new IOException("does not answer as http_sd does, with a list of {targets, labels}");
      }
      return groups
          .valueStream()
          .flatMap(
              group ->
                  group(
                      group.path("targets").valueStream().map(JsonNode::asText).toList(),
                      group
                          .path("labels")
                          .propertyStream()
                          .collect(
                              Collectors.toMap(
                                  Map.Entry::getKey, label -> label.getValue().asText("")))))
          .toList();
    }
  }

  /** A list in a file of JSON or YAML. */
  record Saved(Path file) implements Listing {
    @Override
    public String place() {
      return file.toString();
    }

    @Override
    public List<Inventory.Device> devices() throws IOException {
      try {
        return YamlFile.read(file).items().stream()
            .flatMap(
                group ->
                    group(
                        group.allow("targets labels").get("targets").items().stream()
                            .map(Node::text)
                            .toList(),
                        group.get("labels").entries().entrySet().stream()
                            .collect(
                                Collectors.toMap(
                                    Map.Entry::getKey, label -> label.getValue().text("")))))
            .toList();
      } catch (BadInputException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }

  private static Stream<Inventory.Device> group(List<String> targets, Map<String, String> given) {
    Map<String, String> labels = new HashMap<>();
    given.forEach((name, value) -> labels.put(name.replace(NETBOX, ""), value));
    labels.keySet().removeIf(name -> name.startsWith("__"));
    String name = targets.size() == 1 ? labels.getOrDefault("name", "") : "";
    // NetBox's target is the device's name, which need not be in DNS.
    String address = targets.size() == 1 ? given.getOrDefault(NETBOX + "primary_ip", "") : "";
    labels.remove("name");
    // A port has a description of its own.
    labels.remove(Labels.DESCRIPTION);
    return targets.stream()
        .map(
            target ->
                new Inventory.Device(
                    name.isBlank() ? target : name,
                    address.isEmpty() ? target : address,
                    new Labels(labels)));
  }
}
