/**
 * Recorded traces: pcap, pcapng and CSV, recognised by their content and read in constant memory.
 */
@NullMarked
package org.queuecast.agent.source.file;

import org.jspecify.annotations.NullMarked;
