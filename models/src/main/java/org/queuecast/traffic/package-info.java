/** Models of arriving traffic, and the meters that colour it. */
@NullMarked
package org.queuecast.traffic;

import org.jspecify.annotations.NullMarked;
