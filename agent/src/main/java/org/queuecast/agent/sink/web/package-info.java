/** The page, the JSON API, and Prometheus metrics. */
@NullMarked
package org.queuecast.agent.sink.web;

import org.jspecify.annotations.NullMarked;
