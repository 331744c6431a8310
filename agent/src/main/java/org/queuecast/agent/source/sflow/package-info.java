/** Switches that send their counters by sFlow, version 5. */
@NullMarked
package org.queuecast.agent.source.sflow;

import org.jspecify.annotations.NullMarked;
