package org.queuecast.agent.advice;

import java.util.Optional;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.TcFacts;
import org.queuecast.plan.Setting;

/** Puts advice in the words of one kind of device. What a device cannot do has no words. */
public interface Wording {
  /** Sets the rate and the buffer. */
  Optional<Change> resize(Setting setting);

  /** Drops early, between two thresholds in packets. */
  Optional<Change> red(int min, int max, double maxProbability);

  /** Drops what exceeds a token bucket. */
  Optional<Change> police(double bitsPerSecond, double burstBytes);

  /** Puts an AQM in the buffer's place. */
  Optional<Change> manage(AqmAdvice aqm);

  /**
   * Returns the words for a queue: Linux's own tree is changed in place, and all else gets a new
   * one.
   */
  static Wording of(Evidence evidence, String device) {
    Placement site = evidence.site();
    if (!site.dialect().equals(TcFacts.DIALECT)) {
      return new NewShaper(device, evidence);
    }
    return site.fact(TcFacts.HOLDER).isEmpty() && site.fact(TcFacts.SHAPER).isEmpty()
        ? new NewShaper(site.fact(TcFacts.DEVICE), evidence)
        : new InPlace(evidence);
  }
}
