/** Runs a recorded trace through the pipeline, and sums up the result. */
@NullMarked
package org.queuecast.agent.command.replay;

import org.jspecify.annotations.NullMarked;
