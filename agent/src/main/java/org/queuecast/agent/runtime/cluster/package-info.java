/** Several agents that share the polling of routers, on Hazelcast. */
@NullMarked
package org.queuecast.agent.runtime.cluster;

import org.jspecify.annotations.NullMarked;
