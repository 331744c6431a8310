/** What-if answers and the least settings that meet a target. Nothing here prints. */
@NullMarked
package org.queuecast.agent.advice;

import org.jspecify.annotations.NullMarked;
