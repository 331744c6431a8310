/** Stage two of a forecast: the papers' queue models turn load into loss and delay. Internal. */
@NullMarked
package org.queuecast.forecast.response;

import org.jspecify.annotations.NullMarked;
