/** A simulated router, for trying the agent without one. */
@NullMarked
package org.queuecast.agent.source.demo;

import org.jspecify.annotations.NullMarked;
