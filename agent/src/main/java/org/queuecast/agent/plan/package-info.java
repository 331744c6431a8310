/**
 * Uses the five models on measured traffic: for `plan`, and for the models that a config declares.
 */
@NullMarked
package org.queuecast.agent.plan;

import org.jspecify.annotations.NullMarked;
