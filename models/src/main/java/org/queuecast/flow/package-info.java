/**
 * Boussada, Frikha and Garcia's flow-level model of a priority queue above weighted fair queues.
 */
@NullMarked
package org.queuecast.flow;

import org.jspecify.annotations.NullMarked;
