/** The page, the JSON API, and Prometheus metrics. */
@NullMarked
package org.queuecast.agent.web;

import org.jspecify.annotations.NullMarked;
