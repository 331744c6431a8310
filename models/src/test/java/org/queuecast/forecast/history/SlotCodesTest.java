package org.queuecast.forecast.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SlotCodesTest {
  private static final int KEPT = 200;

  @Test
  void givesBackEveryCodeThatIsStillWantedAndHoldsLittleElse() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      SlotCodes codes = new SlotCodes();
      Map<Long, Character> expected = new HashMap<>();
      long newest = random.nextInt(1000) - 500;
      for (int step = 0; step < 500; step++) {
        newest += random.nextInt(20) == 0 ? random.nextInt(2 * KEPT) : random.nextInt(2);
        long slot = newest - (random.nextInt(5) == 0 ? random.nextInt(KEPT) : 0);
        char code = (char) (random.nextBoolean() ? 0 : random.nextInt(1 << 16));
        codes.set(slot, code, newest - KEPT + 1);
        expected.put(slot, code);
        long asked = newest - random.nextInt(KEPT);
        assertThat(codes.get(asked)).isEqualTo(expected.getOrDefault(asked, '\0'));
        assertThat(codes.end() - codes.firstFrom(Long.MIN_VALUE)).isLessThan(KEPT + 20);
      }
    }
  }
}
