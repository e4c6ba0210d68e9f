/**
 * The inside of the container, which is not part of the API. Each of these packages depends only on the packages before
 * it: {@code errors}, {@code types}, {@code wiring}, {@code support}, {@code define}, {@code plan}, {@code diagnostics}
 * and {@code runtime}.
 */
@NullMarked
package io.github.scopedi.internal;

import org.jspecify.annotations.NullMarked;
