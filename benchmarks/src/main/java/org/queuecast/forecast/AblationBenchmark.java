package org.queuecast.forecast;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.queuecast.agent.command.replay.Replay;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.pipeline.Cadence;
import org.queuecast.agent.sample.Counters;
import org.queuecast.agent.source.file.TraceFile;
import org.queuecast.backtest.Errors;
import org.queuecast.backtest.RollingOrigin;
import org.queuecast.backtest.Scorecard;
import org.queuecast.forecast.mix.Ablation;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/**
 * Prints the skill with each predictor and correction left out in turn. It lies in the forecaster's
 * package because leaving a part out is no part of the library's API.
 *
 * <p>Each argument is a folder with a cases.csv, whose columns are trace, link_rate, step, horizons
 * and optionally buffer.
 */
public final class AblationBenchmark {
  private record Case(List<Sample> samples, Link link, double step, List<Double> horizons) {}

  private AblationBenchmark() {}

  /** Runs the benchmark. */
  public static void main(String[] folders) throws IOException {
    for (String folder : folders) {
      List<Case> cases = read(Path.of(folder));
      Set<String> parts = new ConcurrentSkipListSet<>();
      double[] whole = skills(cases, new Ablation("", parts::add));
      System.out.printf(
          "%-28s%12s%12s%12s%12s%n",
          Path.of(folder).getFileName(), "load", "congestion", "losses", "queue");
      print("skill with every part", whole);
      for (String part : parts) {
        double[] without = skills(cases, new Ablation(part, name -> {}));
        Arrays.setAll(without, k -> without[k] - whole[k]);
        print("without " + part, without);
      }
    }
  }

  private static void print(String name, double[] skills) {
    System.out.printf("%-28s", name);
    Arrays.stream(skills)
        .forEach(
            skill ->
                System.out.printf(
                    "%12s", Double.isNaN(skill) ? "-" : String.format("%+.3f", skill)));
    System.out.println();
  }

  private static double[] skills(List<Case> cases, Ablation ablation) {
    List<Scorecard> cards =
        cases.parallelStream().flatMap(each -> score(each, ablation).stream()).toList();
    return Stream.<Function<Scorecard, Errors>>of(
            card -> card.load, card -> card.congestion, card -> card.losses, card -> card.queue)
        .mapToDouble(
            figure -> Errors.meanSkill(cards.stream().map(figure).mapToDouble(Errors::skill)))
        .toArray();
  }

  private static List<Scorecard> score(Case each, Ablation ablation) {
    Forecaster forecaster =
        new Forecaster(
            each.link,
            Runnable::run,
            ablation,
            each.horizons.stream().mapToDouble(Double::doubleValue).toArray());
    forecaster.budget(new Budget(Budget.USUAL.lossRatio(), Budget.USUAL.delaySeconds(), each.step));
    RollingOrigin backtest = new RollingOrigin(forecaster, each.link.bitsPerSecond());
    each.samples.forEach(backtest::observe);
    return backtest.scorecards();
  }

  private static List<Case> read(Path folder) throws IOException {
    List<Case> cases = new ArrayList<>();
    try (CSVParser rows =
        CSVFormat.DEFAULT
            .builder()
            .setHeader()
            .get()
            .parse(Files.newBufferedReader(folder.resolve("cases.csv")))) {
      for (CSVRecord row : rows) {
        Link link =
            new Link(
                Units.rate(row.get("link_rate")),
                Units.buffer(row.isMapped("buffer") ? row.get("buffer") : "50ms"));
        double step = Units.seconds(row.get("step"));
        List<Double> horizons =
            Arrays.stream(row.get("horizons").split(" ")).map(Units::seconds).toList();
        List<Sample> samples = new ArrayList<>();
        TraceFile file = TraceFile.plain(folder.resolve(row.get("trace")));
        new Replay(file, link, new Cadence(step, horizons), solve -> {}, report -> {})
            .showing(sample -> samples.add(Counters.copy(sample)))
            .run((seconds, packet) -> {});
        cases.add(new Case(samples, link, step, horizons));
      }
    }
    return cases;
  }
}
