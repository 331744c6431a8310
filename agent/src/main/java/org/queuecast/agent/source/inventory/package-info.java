/** Lists of devices and ports that other tools keep. */
@NullMarked
package org.queuecast.agent.source.inventory;

import org.jspecify.annotations.NullMarked;
