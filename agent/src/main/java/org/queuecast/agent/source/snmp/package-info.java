/** Routers' interface and QoS counters, polled by SNMP. */
@NullMarked
package org.queuecast.agent.source.snmp;

import org.jspecify.annotations.NullMarked;
