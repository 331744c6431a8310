/**
 * Reading what people write: units, settings files and text encodings, with errors that name the
 * place.
 */
@NullMarked
package org.queuecast.agent.input;

import org.jspecify.annotations.NullMarked;
