package org.queuecast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class PackedFiguresTest {
  @Test
  void rivalsKeepTheirDifferencesHoweverLargeTheyAre() {
    Random random = new Random(1);
    for (int trial = 0; trial < 1000; trial++) {
      float centre = (float) Math.pow(10, 18 * random.nextDouble() - 6);
      float near = centre * (float) (1 + 1e-3 * random.nextGaussian());
      float far = centre * (float) Math.exp(3 * random.nextGaussian());
      PackedFigures out = new PackedFigures();
      out.putAlike(new float[] {centre, near, far, Float.NaN, centre});
      out.put(far);
      PackedFigures in = new PackedFigures(out.codes(), 0);
      float[] read = in.alike();
      assertThat(read[0]).isEqualTo(centre).isEqualTo(read[4]);
      assertThat(read[1])
          .isCloseTo(near, within(0.004f * Math.abs(near - centre) + Math.ulp(near)));
      assertThat(read[2]).isCloseTo(far, within(0.004f * Math.abs(far - centre) + Math.ulp(far)));
      assertThat(read[3]).isNaN();
      assertThat(in.next()).isEqualTo(far);
    }
  }
}
