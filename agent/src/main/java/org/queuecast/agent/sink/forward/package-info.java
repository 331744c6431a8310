/** Sinks that follow the stored history, and so lose nothing in an outage. */
@NullMarked
package org.queuecast.agent.sink.forward;

import org.jspecify.annotations.NullMarked;
