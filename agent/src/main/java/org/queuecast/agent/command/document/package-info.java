/** Results for people: the same content as terminal text or as one self-contained HTML page. */
@NullMarked
package org.queuecast.agent.command.document;

import org.jspecify.annotations.NullMarked;
