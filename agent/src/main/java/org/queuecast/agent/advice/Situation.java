package org.queuecast.agent.advice;

import java.util.Optional;
import java.util.function.Supplier;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.forecast.LoadOutlook;

/**
 * All that a message about a queue may draw on. The outlook and the evidence take work, so they are
 * fetched only when they are needed.
 *
 * @param report the queue's present state
 * @param outlook its week ahead
 * @param evidence its traffic
 */
public record Situation(
    Report report, Supplier<Optional<LoadOutlook>> outlook, Supplier<Evidence> evidence) {}
