/**
 * The API for code that integrates a framework which runs behind a {@link io.github.scopedi.servlet.DIFilter}. It adds
 * to {@code io.github.scopedi.spi}. An application does not need this package.
 *
 * @since 0.3.0
 */
@NullMarked
package io.github.scopedi.servlet.spi;

import org.jspecify.annotations.NullMarked;
