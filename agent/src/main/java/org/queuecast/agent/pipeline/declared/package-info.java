/** What is known of a queue's traffic, and the models that its config declares on it. */
@NullMarked
package org.queuecast.agent.pipeline.declared;

import org.jspecify.annotations.NullMarked;
