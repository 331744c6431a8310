/** Writing reports to InfluxDB 1.x, 2.x and 3. */
@NullMarked
package org.queuecast.agent.sink.influx;

import org.jspecify.annotations.NullMarked;
