/** This machine's own queues, read from the Linux kernel by netlink. */
@NullMarked
package org.queuecast.agent.source.qdisc;

import org.jspecify.annotations.NullMarked;
