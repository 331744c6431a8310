/** What is remembered of a queue for weeks, and the ways to read its past days. Internal. */
@NullMarked
package org.queuecast.forecast.history;

import org.jspecify.annotations.NullMarked;
