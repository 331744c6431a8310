/** The one way from samples to reports, for recorded and live traffic alike. */
@NullMarked
package org.queuecast.agent.pipeline;

import org.jspecify.annotations.NullMarked;
