/** The agent's YAML configuration. */
@NullMarked
package org.queuecast.agent.runtime.config;

import org.jspecify.annotations.NullMarked;
