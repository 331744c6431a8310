/** The embedded store of reports, fitted models and alert state. */
@NullMarked
package org.queuecast.agent.sink.history;

import org.jspecify.annotations.NullMarked;
