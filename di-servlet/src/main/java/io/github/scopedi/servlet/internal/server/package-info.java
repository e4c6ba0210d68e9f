/**
 * The code that differs between servers. A {@code ServerAdapter} reports when a request ends, a {@code ResponseChannel}
 * predicts when the headers of a response are sent, and {@code ServerDetection} finds both. This package does not use
 * any container.
 */
@NullMarked
package io.github.scopedi.servlet.internal.server;

import org.jspecify.annotations.NullMarked;
