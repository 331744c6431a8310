package org.queuecast.agent.advice;

import java.util.Optional;
import org.queuecast.plan.Setting;

/** Puts advice in the words of one kind of device. What a device cannot do has no words. */
public interface Wording {
  /** Sets the rate and the buffer. */
  Optional<Change> resize(Setting setting);

  /** Drops early, between two thresholds in packets. */
  Optional<Change> red(int min, int max, double maxProbability);

  /** Drops what exceeds a token bucket. */
  Optional<Change> police(double bitsPerSecond, double burstBytes);
}
