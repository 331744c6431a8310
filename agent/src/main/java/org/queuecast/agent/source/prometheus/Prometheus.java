package org.queuecast.agent.source.prometheus;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.source.server.Http;
import org.queuecast.agent.source.server.Naming;
import org.queuecast.agent.source.server.Server;

/**
 * Reads counters by Prometheus's HTTP API.
 *
 * <p>New points come raw, from a range selector. The past would be too many, so a range query picks
 * one in each few minutes, and {@code timestamp()} gives each its own time back.
 *
 * @param http the server
 * @param filter label matchers that every series must meet, or empty
 */
record Prometheus(Http http, String filter) implements Server {
  private static final String OURS = "queuecast_";

  /** VictoriaMetrics lists only the names of the last day unless it is asked for more. */
  private static final double NAMES_SECONDS = 35 * 86_400;

  @Override
  public List<Family> find(List<Naming> namings) throws IOException {
    List<String> names = new ArrayList<>();
    data("/api/v1/label/__name__/values", "start", seconds(WallClock.now() - NAMES_SECONDS))
        .forEach(name -> names.add(name.asText()));
    List<Family> found = new ArrayList<>();
    for (Naming naming : namings) {
      // Telegraf puts its measurement before each name.
      names.stream()
          .filter(
              name ->
                  !name.startsWith(OURS)
                      && (name.equals(naming.bytes()) || name.endsWith("_" + naming.bytes())))
          .forEach(
              name ->
                  found.add(
                      new Family(
                          naming, name.substring(0, name.length() - naming.bytes().length()))));
    }
    return found;
  }

  @Override
  public void read(Family family, double from, double to, double spacing, Points into)
      throws IOException {
    List<String> fields = family.naming().fields();
    Map<String, Map<Double, Double>> ownTimes = new HashMap<>();
    if (spacing > 0) {
      visit(
          family,
          query("timestamp(" + selector(family, fields.get(0)) + ")", from, to, spacing),
          (queue, time, value) ->
              ownTimes.computeIfAbsent(queue, name -> new HashMap<>()).put(time, value));
    }
    for (int k = 0; k < fields.size(); k++) {
      int field = k;
      if (!fields.get(k).isEmpty()) {
        visit(
            family,
            query(selector(family, fields.get(k)), from, to, spacing),
            (queue, time, value) -> {
              Double own =
                  spacing > 0
                      ? ownTimes.getOrDefault(queue, Map.of()).get(time)
                      : Double.valueOf(time);
              if (own != null) {
                into.add(queue, field, own, value);
              }
            });
      }
    }
  }

  private String selector(Family family, String field) {
    return "{__name__="
        + Json.write(family.table() + field)
        + (filter.isEmpty() ? "" : "," + filter)
        + "}";
  }

  private JsonNode query(String expression, double from, double to, double spacing)
      throws IOException {
    if (spacing == 0) {
      // VictoriaMetrics hides its last half minute unless it is told not to. Prometheus ignores
      // that.
      return data(
          "/api/v1/query",
          "query",
          expression + "[" + (long) Math.ceil(to - from + 1) + "s]",
          "time",
          seconds(to),
          "latency_offset",
          "1ms",
          "nocache",
          "1");
    }
    double first = Math.floor(from / spacing) * spacing + spacing;
    return first > to
        ? Json.read("{}", JsonNode.class)
        : data(
            "/api/v1/query_range",
            "query",
            expression,
            "start",
            seconds(first),
            "end",
            seconds(to),
            "step",
            seconds(spacing),
            "nocache",
            "1");
  }

  @FunctionalInterface
  private interface Visitor {
    void accept(String queue, double time, double value);
  }

  /** Where two jobs scrape one port, only the first is taken: their times would not pair up. */
  private static void visit(Family family, JsonNode data, Visitor visitor) {
    Map<String, String> jobs = new HashMap<>();
    for (JsonNode series : data.path("result")) {
      Map<String, String> labels = new HashMap<>();
      series
          .path("metric")
          .properties()
          .forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
      String job = labels.getOrDefault("job", "");
      family
          .naming()
          .queue(labels)
          .filter(queue -> jobs.computeIfAbsent(queue, name -> job).equals(job))
          .ifPresent(
              queue ->
                  series
                      .path("values")
                      .forEach(
                          point ->
                              visitor.accept(
                                  queue,
                                  point.path(0).asDouble(),
                                  point.path(1).asDouble(Double.NaN))));
    }
  }

  private JsonNode data(String path, String... parameters) throws IOException {
    JsonNode answer = http.ask(path, "Bearer", parameters);
    if (!answer.path("status").asText().equals("success")) {
      throw http.refusal(answer.path("error").asText("it does not answer as Prometheus does"));
    }
    return answer.path("data");
  }

  private static String seconds(double time) {
    return Words.rounded(time, 13);
  }
}
