/**
 * Solvers for Markov chains whose level moves one step at a time. Internal: this package is not
 * part of the public API.
 */
@NullMarked
package org.queuecast.solver;

import org.jspecify.annotations.NullMarked;
