/** Alert rules, their state, their delivery, and their backtest. */
@NullMarked
package org.queuecast.agent.sink.alert;

import org.jspecify.annotations.NullMarked;
