/** The outlook of many links, from files or from a server. */
@NullMarked
package org.queuecast.agent.command.outlook;

import org.jspecify.annotations.NullMarked;
