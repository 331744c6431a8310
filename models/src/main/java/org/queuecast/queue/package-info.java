/** Finite queues fed by an MMPP or a Poisson process, in the steady state and over time. */
@NullMarked
package org.queuecast.queue;

import org.jspecify.annotations.NullMarked;
