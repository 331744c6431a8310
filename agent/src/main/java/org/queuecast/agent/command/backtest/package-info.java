/** How the forecasts would have done on recorded links. */
@NullMarked
package org.queuecast.agent.command.backtest;

import org.jspecify.annotations.NullMarked;
