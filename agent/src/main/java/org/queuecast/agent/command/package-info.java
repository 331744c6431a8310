/** The command line. */
@NullMarked
package org.queuecast.agent.command;

import org.jspecify.annotations.NullMarked;
