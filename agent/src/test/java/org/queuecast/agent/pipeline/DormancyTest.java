package org.queuecast.agent.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.ModelCodec;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.forecast.Forecaster;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

class DormancyTest {
  private static final QueueId ID = new QueueId("r", "q");
  private static final int DAY = 288;

  private final Map<String, double[]> disk = new HashMap<>();

  private Pipeline pipeline(Supplier<Map<String, double[]>> stored) {
    return new Pipeline(
        ID,
        new Link(1e9, Buffer.packets(1000)),
        Cadence.AUTOMATIC.forSamples(300, true),
        Targets.NONE,
        Runnable::run,
        stored);
  }

  private static Report step(Pipeline pipeline, int step, double load, double dropped) {
    double bytes = load * 125e6 * 300;
    pipeline.observe(
        new Sample()
            .interval(300.0 * step, 300)
            .offered(bytes / 1000, bytes)
            .sent(bytes / 1000, bytes)
            .dropped(dropped));
    return pipeline.report(300.0 * step, false);
  }

  private boolean store(Forecaster model) {
    disk.putAll(ModelCodec.decode(ModelCodec.encode(model.save())));
    return true;
  }

  @Test
  @Tag("slow")
  void aQueueThatHasSleptForecastsAsWellAsOneThatHasNot() {
    Pipeline sleepy = pipeline(() -> disk);
    Pipeline wakeful = pipeline(Map::of);
    Random random = new Random(2);
    Report state = null;
    int asleep = 0;
    for (int step = 1; step < 9 * DAY; step++) {
      double load = 0.1 + 0.05 * Math.sin(2 * Math.PI * step / DAY) + 0.01 * random.nextGaussian();
      step(wakeful, step, load, 0);
      Report report = step(sleepy, step, load, 0);
      assertThat(report.measured().get("load")).isCloseTo(load, within(1e-6));
      asleep += sleepy.ifAwake().isEmpty() ? 1 : 0;
      state = report.filledFrom(state == null ? report : state);
      sleepy.sleep(state, this::store);
    }
    assertThat(asleep).isGreaterThan(6 * DAY);

    Report woken = step(sleepy, 9 * DAY, 0.9, 50_000);
    assertThat(sleepy.sleep(woken.filledFrom(state), this::store)).isFalse();
    assertThat(woken.all(Kind.FORECAST))
        .zipSatisfy(
            step(wakeful, 9 * DAY, 0.9, 50_000).all(Kind.FORECAST),
            (got, expected) -> {
              assertThat(got.get("load")).isCloseTo(expected.get("load"), withinPercentage(5));
              assertThat(got.get("congestion_probability"))
                  .isCloseTo(expected.get("congestion_probability"), within(0.05));
            });
    assertThat(sleepy.forecaster().scores())
        .zipSatisfy(
            wakeful.forecaster().scores(),
            (got, expected) -> {
              assertThat(got.outcomes()).isCloseTo(expected.outcomes(), withinPercentage(3));
              assertThat(1 - got.loadSkill())
                  .as("squared error over the rival's")
                  .isCloseTo(1 - expected.loadSkill(), withinPercentage(3));
            });
  }

  @Test
  void aModelThatCannotBeStoredStaysAwakeAndASleepOutlastsARestart() {
    Pipeline before = pipeline(() -> disk);
    step(before, 1, 0.01, 0);
    Report state = step(before, 2, 0.01, 0);
    assertThat(before.sleep(state, model -> false)).isFalse();
    assertThat(before.sleep(state, this::store)).isTrue();
    step(before, 3, 0.01, 0);

    Pipeline after = pipeline(() -> disk);
    assertThat(after.resume(before.pause(state), 1000))
        .get()
        .extracting(Report::time)
        .isEqualTo(600.0);
    assertThat(after.ifAwake()).isEmpty();
    assertThat(after.forecaster().seenUntil()).isEqualTo(900);
  }

  @Test
  void theNextReportHasARateThatWasJustDeclared() {
    Pipeline pipeline = pipeline(Map::of);
    IntStream.rangeClosed(1, 12).forEach(step -> step(pipeline, step, 0.3, 0));
    pipeline.declare(new Link(5e8, Buffer.packets(1000)));
    Report next = step(pipeline, 13, 0.3, 0);
    assertThat(next.get(Kind.FIT, "link_bps")).isEqualTo(5e8);
    assertThat(next.measured().get("load")).isCloseTo(0.6, within(1e-6));
  }
}
