/** The command line. */
@NullMarked
package org.queuecast.agent.cli;

import org.jspecify.annotations.NullMarked;
