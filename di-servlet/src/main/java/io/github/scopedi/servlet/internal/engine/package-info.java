/**
 * What differs between servers. An {@code Engine} tells when a request ends, a {@code ResponseChannel} tells when the
 * headers of a response leave, and {@code Engines} finds both. This package knows no container.
 */
@NullMarked
package io.github.scopedi.servlet.internal.engine;

import org.jspecify.annotations.NullMarked;
