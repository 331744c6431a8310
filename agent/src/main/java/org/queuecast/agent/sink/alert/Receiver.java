package org.queuecast.agent.sink.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.Selector;

/**
 * Where alerts go.
 *
 * @param name what it is called in messages and in stored state
 * @param type "alertmanager", "webhook" or "slack"
 * @param url its address, which may itself be a secret
 * @param queues the queues that it hears of
 */
public record Receiver(String name, String type, Secret url, Selector queues) {
  /** Alertmanager resolves an alert by itself if it hears nothing for this long. */
  private static final double LEASE_SECONDS = 300;

  /** Longer than its usual group_wait of 30 s. */
  private static final double BRIEF_SECONDS = 60;

  private static final Pattern LOGIN = Pattern.compile("(?<=://)([^/?]+)@");

  /** Reads a receiver from the config. */
  public static Receiver read(Node node, Path folder) {
    node.allow("name type url queues " + Selector.LABELS_KEY);
    node.get("type").text();
    String type = node.get("type").choice("alertmanager webhook slack");
    Secret url =
        node.get("url").isMap()
            ? Secret.read(node.get("url"), folder, Secret.NONE)
            : new Secret(node.get("url").text());
    if (!url.value().matches("https?://([!-~&&[^/?]]+@)?[\\w.:\\[\\]-]+([/?][!-~]*)?")) {
      throw node.get("url").error("must look like https://host/path");
    }
    return new Receiver(node.get("name").text(type), type, url, Selector.read(node, "queues"));
  }

  /** Returns whether firing alerts must be sent again to stay alive. */
  boolean leased() {
    return type.equals("alertmanager");
  }

  /** Returns where to post, without any user and password. */
  String address() {
    String bare = LOGIN.matcher(url.value()).replaceFirst("");
    return leased() ? bare.replaceAll("(/api/v2/alerts)?/?$", "") + "/api/v2/alerts" : bare;
  }

  /** Returns the header that carries the URL's user and password, if it has them. */
  Map<String, String> headers() {
    Matcher login = LOGIN.matcher(url.value());
    if (!login.find()) {
      return Map.of();
    }
    String plain =
        URLDecoder.decode(
            login.group(1).replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
    return Map.of(
        "Authorization", "Basic " + Base64.getEncoder().encodeToString(plain.getBytes(UTF_8)));
  }

  String body(List<Notice> notices, String pageUrl, double now) {
    return Json.write(
        switch (type) {
          case "alertmanager" ->
              notices.stream().map(notice -> leased(notice, pageUrl, now)).toList();
          case "slack" ->
              Map.of(
                  "text",
                  notices.stream()
                      .map(notice -> slackLine(notice) + " " + notice.link(pageUrl))
                      .collect(Collectors.joining("\n")));
          default ->
              Map.of("alerts", notices.stream().map(notice -> plain(notice, pageUrl)).toList());
        });
  }

  /**
   * Alertmanager tells nobody of an alert that arrives resolved, so that one fires for a minute.
   */
  private static Map<String, Object> leased(Notice notice, String pageUrl, double now) {
    Alert alert = notice.first();
    QueueId id = alert.queue();
    Map<String, Object> labels =
        Json.object(
            "alertname",
            alert.rule(),
            "severity",
            alert.severity(),
            "source",
            id.source(),
            "queue",
            id.name());
    labels.values().remove("");
    alert
        .labels()
        .values()
        .forEach((name, value) -> labels.putIfAbsent(name.replaceAll("^\\d", "_$0"), value));
    return Json.object(
        "labels", labels,
        "annotations", Map.of("summary", notice.message(), "url", notice.link(pageUrl)),
        "generatorURL", notice.link(pageUrl),
        "startsAt", date(alert.startsAt()),
        "endsAt",
            date(
                notice.firing()
                    ? now + LEASE_SECONDS
                    : notice.unannounced() ? now + BRIEF_SECONDS : notice.endsAt()));
  }

  private static Map<String, Object> plain(Notice notice, String pageUrl) {
    Map<String, Object> map = plain(notice.first());
    map.put("status", notice.firing() ? "firing" : "resolved");
    map.put("message", notice.message() + " " + notice.link(pageUrl));
    map.put("queues", notice.queues());
    map.put("url", notice.link(pageUrl));
    map.remove("ends_at");
    if (!notice.firing()) {
      map.put("ends_at", date(notice.endsAt()));
    }
    return map;
  }

  /** Returns an alert as the API shows it. */
  public static Map<String, Object> plain(Alert alert) {
    Map<String, Object> map =
        Json.object(
            "status",
            alert.firing() ? "firing" : "resolved",
            "rule",
            alert.rule(),
            "queue",
            alert.queue(),
            "labels",
            alert.labels(),
            "severity",
            alert.severity(),
            "message",
            alert.message(),
            "starts_at",
            date(alert.startsAt()),
            "routine",
            alert.routine(),
            "outcome",
            alert.outcome().name().toLowerCase(Locale.ROOT));
    if (!alert.firing()) {
      map.put("ends_at", date(alert.endsAt()));
    }
    return map;
  }

  /** Escaped, so that a router's names cannot mention a channel or make a link. */
  private static String slackLine(Notice notice) {
    Alert alert = notice.first();
    String line =
        (notice.firing() ? "[" + alert.severity() + "] " : "[resolved] ")
            + alert.rule()
            + ": "
            + (notice.firing() || notice.unannounced()
                ? notice.message()
                : String.join(", ", notice.queues()));
    return line.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private static String date(double seconds) {
    return Instant.ofEpochMilli(Math.round(seconds * 1000)).toString();
  }

  /** Sees that the receiver is there, without raising an alert. */
  public String check() throws IOException {
    try {
      HttpURLConnection http =
          (HttpURLConnection)
              URI.create(leased() ? address().replaceAll("alerts$", "status") : address())
                  .toURL()
                  .openConnection();
      headers().forEach(http::setRequestProperty);
      http.setConnectTimeout(3000);
      http.setReadTimeout(3000);
      http.setRequestMethod(leased() ? "GET" : "HEAD");
      int status = http.getResponseCode();
      http.disconnect();
      if (leased() && status != 200) {
        throw new IOException("HTTP " + status + " from its v2 API");
      }
      return leased() ? "answers on its v2 API" : "can be reached; no test message was sent";
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(hide(Log.cause(e)) + ": check its url", e);
    }
  }

  String hide(String message) {
    String path = url.value().replaceAll("^https?://[^/?]*", "");
    return path.length() > 1 ? message.replace(path, "/…") : message;
  }
}
