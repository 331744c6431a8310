/** Where reports go. */
@NullMarked
package org.queuecast.agent.sink;

import org.jspecify.annotations.NullMarked;
