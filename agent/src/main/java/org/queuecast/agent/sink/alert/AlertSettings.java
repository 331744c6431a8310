package org.queuecast.agent.sink.alert;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Reading;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.sample.QueueId;

/**
 * When to alert, and where to.
 *
 * @param rules the rules
 * @param receivers the receivers
 * @param pageUrl where messages link to; empty for the page's own address
 * @param maintenance the maintenance windows
 */
public record AlertSettings(
    List<Rule> rules, List<Receiver> receivers, String pageUrl, List<Silence> maintenance) {
  /** Reads the config's {@code alerts}. A rule with a default's name takes its place. */
  public static AlertSettings read(Node alerts, Reading reading) {
    alerts.allow("default_rules rules receivers page_url maintenance");
    Map<String, Rule> rules = new LinkedHashMap<>();
    if (alerts.get("default_rules").flag(true)) {
      Rule.DEFAULTS.forEach(rule -> rules.put(rule.name(), rule));
    }
    for (Node node : alerts.get("rules").items()) {
      Rule rule = Rule.read(node);
      reading.claim("rule", rule.name(), node);
      rules.put(rule.name(), rule);
    }
    List<Receiver> receivers = new ArrayList<>();
    for (Node node : alerts.get("receivers").items()) {
      Receiver receiver = Receiver.read(node, reading.folder());
      reading.claim("receiver", receiver.name(), node);
      receivers.add(receiver);
    }
    String url = alerts.get("page_url").text("");
    if (!url.matches("|https?://[!-~&&[^#<>|]]+")) {
      throw alerts.get("page_url").error("must look like https://host/path");
    }
    List<Silence> windows = new ArrayList<>();
    alerts
        .get("maintenance")
        .items()
        .forEach(node -> windows.add(Silence.readWindow(node, windows.size() + 1)));
    return new AlertSettings(List.copyOf(rules.values()), receivers, url, windows);
  }

  /** Returns these settings with a page's address, unless they name one. */
  public AlertSettings orPage(String url) {
    return pageUrl.isEmpty() ? new AlertSettings(rules, receivers, url, maintenance) : this;
  }

  /** Returns the names of the receivers that hear of a queue. */
  Set<String> receiverNames(QueueId queue, Labels labels) {
    return receivers.stream()
        .filter(receiver -> receiver.queues().matches(queue, labels))
        .map(Receiver::name)
        .collect(Collectors.toSet());
  }

  Set<String> receiverNames() {
    return receivers.stream().map(Receiver::name).collect(Collectors.toSet());
  }
}
