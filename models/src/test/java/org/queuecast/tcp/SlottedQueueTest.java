package org.queuecast.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.queuecast.Reference.matches;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.queue.DropCurve;

class SlottedQueueTest {
  @ParameterizedTest
  @CsvSource({
    "1,10,1.498085021,6.65051346e-07,0.0",
    "1,50,2.819898585,0.01245799683,0.04043673444",
    "1,100,3.302721874,0.02515911981,0.2635912034",
    "1,1000,3.497894417,0.03058674214,6.407525426",
    "4,10,2.610118133,0.002201919419,0.001143279337",
    "4,50,6.344945098,0.1754892791,1.401166629",
    "4,100,1.525760067,0.002650658498,1.653231395",
    "4,1000,1.544433499,0.002769148069,20.42324657"
  })
  void matchesTheReference(int sources, int slots, double meanQueue, double full, double losses) {
    SlottedQueue queue = new SlottedQueue(10, 0.5);
    for (int slot = 0; slot < slots; slot++) {
      queue.step(
          sources == 1
              ? new double[] {0.45}
              : new double[] {0.05, 0.1, 0.15, slot / 50 % 2 == 0 ? 0.3 : 0});
    }
    matches(queue.meanQueue(), meanQueue);
    matches(queue.probability(10), full);
    matches(queue.meanLosses(), losses);
  }

  @Test
  void everyPacketIsSentLostOrQueuedUnderAnAqm() {
    SlottedQueue queue = new SlottedQueue(20, 0.8, DropCurve.red(3, 12, 0.4));
    for (int slot = 0; slot < 500; slot++) {
      queue.step(0.4, 0.5, 0.3);
    }
    matches(queue.meanSent() + queue.meanLosses() + queue.meanQueue(), queue.meanOffered());
    assertThat(queue.probability(16)).isZero();
  }
}
