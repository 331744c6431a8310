/** Routers that stream their counters by gNMI. */
@NullMarked
package org.queuecast.agent.source.gnmi;

import org.jspecify.annotations.NullMarked;
