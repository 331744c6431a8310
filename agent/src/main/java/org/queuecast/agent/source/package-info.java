/** What every source of samples shares. */
@NullMarked
package org.queuecast.agent.source;

import org.jspecify.annotations.NullMarked;
