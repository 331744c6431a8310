/** What fitted traffic would do at another link, buffer, load or drop curve. */
@NullMarked
package org.queuecast.plan;

import org.jspecify.annotations.NullMarked;
