/** The live agent: it starts sources, watches their queues, and hands reports to every sink. */
@NullMarked
package org.queuecast.agent.runtime;

import org.jspecify.annotations.NullMarked;
