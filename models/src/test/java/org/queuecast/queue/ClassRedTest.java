package org.queuecast.queue;

import static org.queuecast.Reference.matches;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.traffic.Mmpp;

class ClassRedTest {
  private static final Mmpp TRAFFIC = new Mmpp(new double[][] {{-0.3, 0.3}, {0.5, -0.5}}, 12, 6);

  @ParameterizedTest
  @CsvSource({
    "11,0.2893069021,14.55684095,6.929257705,2.10077927,0.3327365343,0.1445414612",
    "16,0.2878332512,15.43868197,6.943625801,2.223432313,0.3553420139,0.06280404224",
    "22,0.2873446092,15.9883101,6.94839006,2.301009293,0.369572577,0.01325138325"
  })
  void matchesTheReference(
      int min,
      double loss,
      double queue,
      double throughput,
      double delay,
      double first,
      double second) {
    ClassRed red =
        new ClassRed(
            TRAFFIC,
            7,
            50,
            List.of(
                new ClassRed.Thresholds(9, 25, 0.75),
                new ClassRed.Thresholds(min, min + 16, 0.75)));
    SteadyState steady = red.steady();
    matches(steady.offered(), 9.75);
    matches(steady.lossRatio(), loss);
    matches(steady.meanQueue(), queue);
    matches(steady.throughput(), throughput);
    matches(steady.meanDelay(), delay);
    matches(steady.lossRatio(0), first);
    matches(steady.lossRatio(1), second);
    matches(red.meanQueue(0) + red.meanQueue(1), queue);
    matches(TRAFFIC.interarrivalScv(), 1.211466165);
    matches(TRAFFIC.interarrivalAutocorrelation(1), 0.07874612832);
  }
}
