package org.queuecast.agent.source.influx;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.queuecast.agent.source.server.Http;
import org.queuecast.agent.source.server.Naming;
import org.queuecast.agent.source.server.Server;

/**
 * Reads counters by InfluxQL, which every version of InfluxDB answers. Its GROUP BY time() would
 * lose the points' own times, so they are read raw and thinned here.
 *
 * @param http the server
 * @param bucket the bucket or database, with a retention policy after a slash if need be; empty for
 *     all
 */
record InfluxQl(Http http, String bucket) implements Server {
  private static final String OURS = "queuecast_";

  @Override
  public List<Family> find(List<Naming> namings) throws IOException {
    List<String> buckets = new ArrayList<>();
    if (bucket.isEmpty()) {
      query("", "SHOW DATABASES")
          .path(0)
          .path("values")
          .forEach(row -> buckets.add(row.path(0).asText()));
      buckets.removeIf(name -> name.startsWith("_"));
    } else {
      buckets.add(bucket);
    }
    Map<Naming, List<Family>> found = new HashMap<>();
    for (String each : buckets) {
      for (JsonNode measurement : query(each, "SHOW FIELD KEYS")) {
        String name = measurement.path("name").asText();
        for (JsonNode field : measurement.path("values")) {
          namings.stream()
              .filter(
                  naming -> !name.startsWith(OURS) && naming.bytes().equals(field.path(0).asText()))
              .forEach(
                  naming ->
                      found
                          .computeIfAbsent(naming, first -> new ArrayList<>())
                          .add(new Family(naming, each + "\t" + name)));
        }
      }
    }
    return namings.stream()
        .flatMap(naming -> found.getOrDefault(naming, List.of()).stream())
        .toList();
  }

  @Override
  public void read(Family family, double from, double to, double spacing, Points into)
      throws IOException {
    String[] place = family.table().split("\t", 2);
    List<String> fields = family.naming().fields();
    String select =
        String.format(
            Locale.ROOT,
            "SELECT %s FROM %s WHERE time > %dms AND time <= %dms GROUP BY *",
            fields.stream()
                .filter(field -> !field.isEmpty())
                .distinct()
                .map(InfluxQl::quoted)
                .collect(Collectors.joining(", ")),
            quoted(place[1]),
            Math.round(from * 1000),
            Math.round(to * 1000));
    for (JsonNode series : query(place[0], select)) {
      Map<String, String> tags = new HashMap<>();
      series
          .path("tags")
          .properties()
          .forEach(tag -> tags.put(tag.getKey(), tag.getValue().asText()));
      List<String> columns = new ArrayList<>();
      series.path("columns").forEach(column -> columns.add(column.asText()));
      int[] places = fields.stream().mapToInt(columns::indexOf).toArray();
      family
          .naming()
          .queue(tags)
          .ifPresent(queue -> rows(queue, series.path("values"), places, spacing, into));
    }
  }

  private static void rows(String queue, JsonNode rows, int[] places, double spacing, Points into) {
    double kept = Double.NEGATIVE_INFINITY;
    for (JsonNode row : rows) {
      double time = row.path(0).asDouble() / 1000;
      if (time - kept < 0.9 * spacing || !row.path(places[0]).isNumber()) {
        continue;
      }
      kept = time;
      for (int field = 0; field < places.length; field++) {
        if (places[field] >= 0 && row.path(places[field]).isNumber()) {
          into.add(queue, field, time, row.path(places[field]).asDouble());
        }
      }
    }
  }

  private JsonNode query(String in, String influxQl) throws IOException {
    String[] database = in.split("/", 2);
    JsonNode answer =
        http.ask(
            "/query",
            "Token",
            "db",
            database[0],
            "rp",
            database.length > 1 ? database[1] : "",
            "epoch",
            "ms",
            "q",
            influxQl);
    JsonNode result = answer.path("results").path(0);
    if (result.has("error") || !answer.has("results")) {
      throw http.refusal(
          result
              .path("error")
              .asText(answer.path("error").asText("it does not answer as InfluxDB does")));
    }
    // With max-row-limit, the server cuts an answer short and says so.
    if (!answer.findValues("partial").isEmpty()) {
      throw new TooMuch(http.url() + " cuts its answers short: raise its max-row-limit");
    }
    return result.path("series");
  }

  private static String quoted(String name) {
    return '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
