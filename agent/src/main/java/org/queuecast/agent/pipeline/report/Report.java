package org.queuecast.agent.pipeline.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.queuecast.agent.sample.QueueId;

/**
 * All that is said of one queue at one step.
 *
 * @param id the queue
 * @param time the end of the step, in the samples' time
 * @param series the measurement first, then forecasts; now and then also scores, the fit and class
 *     results
 */
public record Report(QueueId id, double time, List<Series> series) {
  /** Returns what was measured. */
  public Series measured() {
    return series.get(0);
  }

  /** Returns the series of one kind. */
  public List<Series> all(Kind kind) {
    return series.stream().filter(each -> each.kind() == kind).toList();
  }

  /**
   * Returns this report with what it lacks of scores, fit and class results taken from an earlier
   * one.
   */
  public Report filledFrom(Report earlier) {
    if (series.get(series.size() - 1).kind() != Kind.FORECAST) {
      return this;
    }
    List<Series> filled = new ArrayList<>(series);
    for (Series each : earlier.series) {
      if (each.kind() != Kind.QUEUE && each.kind() != Kind.FORECAST) {
        filled.add(each);
      }
    }
    return new Report(id, time, filled);
  }

  /** Returns the report as the API shows it. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("id", id.toString());
    map.put("source", id.source());
    map.put("name", id.name());
    map.put("time", time);
    map.put("measurement", measured().toMap());
    map.put("forecasts", maps(Kind.FORECAST));
    map.put("scores", maps(Kind.SCORE));
    map.put("fit", maps(Kind.FIT).stream().findFirst().orElse(Map.of()));
    map.put("phases", maps(Kind.PHASE));
    map.put("classes", maps(Kind.CLASS));
    return map;
  }

  private List<Map<String, Object>> maps(Kind kind) {
    return all(kind).stream().map(Series::toMap).toList();
  }
}
