/** Chen, Guan and Wang's time-variant slotted queue, and TCP and UDP sources that feed it. */
@NullMarked
package org.queuecast.tcp;

import org.jspecify.annotations.NullMarked;
