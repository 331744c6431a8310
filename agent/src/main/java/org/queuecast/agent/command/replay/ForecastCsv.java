package org.queuecast.agent.command.replay;

import java.util.List;
import java.util.function.Consumer;
import org.queuecast.agent.command.document.OutputFile;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;

/** The rows of {@code replay --out}. */
public final class ForecastCsv implements Consumer<Report> {
  private static final List<String> COLUMNS =
      List.of(
          "loss_probability",
          "expected_losses",
          "queue_mean",
          "queue_p95",
          "model_loss_probability",
          "model_expected_losses",
          "model_queue_mean",
          "delay_mean",
          "delay_p95",
          "congestion_rate",
          "stable_congestion_rate",
          "load",
          "inferred",
          "load_p05",
          "load_p95",
          "congestion_probability");

  private final OutputFile file;

  /** Writes the header. */
  public ForecastCsv(OutputFile file) {
    this.file = file;
    file.write("time,horizon," + String.join(",", COLUMNS) + "\n");
  }

  @Override
  public void accept(Report report) {
    String time = Words.rounded(report.time(), 13);
    for (Series forecast : report.all(Kind.FORECAST)) {
      StringBuilder row =
          new StringBuilder(time).append(',').append(Words.exact(forecast.get("horizon_seconds")));
      for (String column : COLUMNS) {
        row.append(',')
            .append(
                Math.round(forecast.get(column) * 1e9) == 0
                    ? "0"
                    : Float.toString((float) forecast.get(column)));
      }
      file.write(row.append('\n'));
    }
  }
}
