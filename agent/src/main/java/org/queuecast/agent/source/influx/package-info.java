/** InfluxDB as a source, by InfluxQL. */
@NullMarked
package org.queuecast.agent.source.influx;

import org.jspecify.annotations.NullMarked;
