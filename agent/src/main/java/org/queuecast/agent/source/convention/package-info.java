/** What other tools call a port's counters, as data, for files and servers alike. */
@NullMarked
package org.queuecast.agent.source.convention;

import org.jspecify.annotations.NullMarked;
