/** Prometheus, and servers with its API such as VictoriaMetrics, as a source. */
@NullMarked
package org.queuecast.agent.source.prometheus;

import org.jspecify.annotations.NullMarked;
