package org.queuecast.agent.advice;

/**
 * How to apply a piece of advice. queuecast never runs it.
 *
 * @param apply the command
 * @param undo the command that puts back what is there now, or empty if that is not known
 */
public record Change(String apply, String undo) {}
