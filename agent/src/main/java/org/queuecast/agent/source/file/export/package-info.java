/** Other tools' histories of a link: RRD files and their dumps, MRTG logs, and tables of rates. */
@NullMarked
package org.queuecast.agent.source.file.export;

import org.jspecify.annotations.NullMarked;
