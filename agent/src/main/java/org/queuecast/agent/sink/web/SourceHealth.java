package org.queuecast.agent.sink.web;

/**
 * How a source is doing.
 *
 * @param name the source
 * @param up whether it answers
 * @param problem why not, or empty
 * @param note what it is busy with, or what is odd about it; or empty
 * @param simulated whether its traffic is made up
 */
public record SourceHealth(
    String name, boolean up, String problem, String note, boolean simulated) {}
