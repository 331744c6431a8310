/** Alert rules, their state, their delivery, and their backtest. */
@NullMarked
package org.queuecast.agent.alert;

import org.jspecify.annotations.NullMarked;
