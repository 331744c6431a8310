/** The agent's YAML configuration. */
@NullMarked
package org.queuecast.agent.config;

import org.jspecify.annotations.NullMarked;
