package org.queuecast.agent.source.file.export;

import java.util.Optional;
import org.queuecast.agent.source.convention.Unit;

/** A unit, and where it came from. */
public record StatedUnit(Unit unit, Origin origin) {
  /** Where a unit may come from. */
  public enum Origin {
    /** Each cell names its own, so no flag can be meant for it. */
    CELLS("written in its cells"),
    NAME("from its name"),
    TITLE("from the file's title"),
    /** The format holds nothing else. */
    FORMAT("as this format always is"),
    /** An RRD stores a counter of anything as a rate. */
    RRD_COUNTER("as an RRD stores a counter of bytes"),
    CONVENTION("by its tool's convention"),
    RISING("since it only rises"),
    FLAG("from --unit");

    private final String words;

    Origin(String words) {
      this.words = words;
    }
  }

  static Optional<StatedUnit> of(Unit unit, Origin origin) {
    return Optional.of(new StatedUnit(unit, origin));
  }

  /** Returns both in words. */
  String words() {
    return unit.words() + " (" + origin.words + ")";
  }
}
