/** What the pipeline says of a queue at each step. Every sink reads the same named fields. */
@NullMarked
package org.queuecast.agent.pipeline.report;

import org.jspecify.annotations.NullMarked;
