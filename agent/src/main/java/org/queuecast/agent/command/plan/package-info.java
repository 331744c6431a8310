/** Asks for advice, and writes it for people and for programs. */
@NullMarked
package org.queuecast.agent.command.plan;

import org.jspecify.annotations.NullMarked;
