/**
 * The `model` command: specs for the five papers' models, sweeps over them, and their results as
 * tables and plots.
 */
@NullMarked
package org.queuecast.agent.command.spec;

import org.jspecify.annotations.NullMarked;
