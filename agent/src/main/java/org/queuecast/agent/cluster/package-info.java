/** Several agents that share the polling of routers, on Hazelcast. */
@NullMarked
package org.queuecast.agent.cluster;

import org.jspecify.annotations.NullMarked;
