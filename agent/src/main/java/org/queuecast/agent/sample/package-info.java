/** Samples, counters, clocks and identities: the words that everything else shares. */
@NullMarked
package org.queuecast.agent.sample;

import org.jspecify.annotations.NullMarked;
