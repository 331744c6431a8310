package org.queuecast.agent.command.outlook;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.queuecast.agent.command.fleet.Recorded;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.Labels;

/** The outlooks of some ports as CSV, with a row for each direction. What is not known is empty. */
public final class FleetCsv {
  private static final String HEADER =
      "name,direction,description,site,link_rate_bps,link_rate_guessed,busy_load,growth_per_month,full_chance_28d,full_chance_91d,full_chance_182d,full_chance_364d,days_to_full_p10,days_to_full_p50,days_to_full_p90,ceiling_bps,order_by,last_record,last_month,last_month_p95_bps,last_month_step_seconds";

  private FleetCsv() {}

  /** Returns the file's text. */
  public static String of(List<PortOutlook> ports) {
    return ports.stream()
        .flatMap(port -> port.sides().stream())
        .map(FleetCsv::row)
        .collect(Collectors.joining("\n", HEADER + "\n", "\n"));
  }

  private static String row(Forecasted side) {
    Recorded link = side.link();
    Series outlook = Series.of(side.outlook());
    List<String> cells =
        new ArrayList<>(
            List.of(
                Words.cell(link.name()),
                link.direction().label(),
                Words.cell(link.settings().labels().get(Labels.DESCRIPTION)),
                Words.cell(link.settings().labels().get("site")),
                number(link.bitsPerSecond()),
                "" + link.assumed().rateGuessed()));
    for (String field :
        List.of(HEADER.split(","))
            .subList(cells.size(), List.of(HEADER.split(",")).indexOf("order_by"))) {
      cells.add(side.judged() || !field.contains("full") ? number(outlook.get(field)) : "");
    }
    cells.add(side.orderBy());
    cells.add(
        Double.isNaN(side.end()) ? "" : Instant.ofEpochSecond(Math.round(side.end())).toString());
    cells.addAll(
        side.lastMonth()
            .map(
                month ->
                    List.of(
                        month.month().toString(),
                        number(month.p95BitsPerSecond()),
                        number(month.stepSeconds())))
            .orElse(List.of("", "", "")));
    return CSVFormat.DEFAULT.format(cells.toArray());
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Words.rounded(value, 6) : "";
  }
}
