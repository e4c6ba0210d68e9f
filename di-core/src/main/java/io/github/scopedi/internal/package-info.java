/**
 * The inside of the container, which is no API. Its rooms, each of which knows only those before it: {@code errors},
 * {@code types}, {@code wiring}, {@code define}, {@code plan}, {@code runtime}.
 */
@NullMarked
package io.github.scopedi.internal;

import org.jspecify.annotations.NullMarked;
