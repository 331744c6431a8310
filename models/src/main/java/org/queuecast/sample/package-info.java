/** What a source knows of a queue: its link, and what happened in one interval. */
@NullMarked
package org.queuecast.sample;

import org.jspecify.annotations.NullMarked;
