/** Packets: their headers, the flows that they form, and a queue that they can be run through. */
@NullMarked
package org.queuecast.agent.sample.packet;

import org.jspecify.annotations.NullMarked;
