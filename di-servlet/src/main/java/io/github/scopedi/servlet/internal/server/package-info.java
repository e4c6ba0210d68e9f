/**
 * What differs between servers. A {@code ServerAdapter} tells when a request ends, a {@code ResponseChannel} tells when the
 * headers of a response leave, and {@code ServerDetection} finds both. This package knows no container.
 */
@NullMarked
package io.github.scopedi.servlet.internal.server;

import org.jspecify.annotations.NullMarked;
