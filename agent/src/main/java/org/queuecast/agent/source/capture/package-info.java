/** Live packet capture, offered to a modelled queue. */
@NullMarked
package org.queuecast.agent.source.capture;

import org.jspecify.annotations.NullMarked;
