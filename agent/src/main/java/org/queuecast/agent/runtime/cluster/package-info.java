/** Several agents that share the polling of routers, on Infinispan and JGroups. */
@NullMarked
package org.queuecast.agent.runtime.cluster;

import org.jspecify.annotations.NullMarked;
