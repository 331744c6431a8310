/** The recorded links that outlook and backtest read, from files and from servers. */
@NullMarked
package org.queuecast.agent.command.fleet;

import org.jspecify.annotations.NullMarked;
