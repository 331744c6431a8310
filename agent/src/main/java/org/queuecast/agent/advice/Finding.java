package org.queuecast.agent.advice;

import java.util.Optional;
import java.util.function.Supplier;
import org.queuecast.plan.Setting;

/**
 * A setting that meets the target, or why there is none.
 *
 * @param setting the setting
 * @param reason a sentence, if there is none
 */
public record Finding(Optional<Setting> setting, String reason) {
  static Finding of(Optional<Setting> found, Supplier<String> otherwise) {
    return new Finding(found, found.isPresent() ? "" : otherwise.get());
  }

  static Finding none(String reason) {
    return new Finding(Optional.empty(), reason);
  }
}
