/** Benchmarks. `benchmarks/run` runs them all, and docs/performance.md has the figures. */
@NullMarked
package org.queuecast.benchmarks;

import org.jspecify.annotations.NullMarked;
