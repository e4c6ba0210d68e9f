/**
 * The container's API. A {@link io.github.scopedi.Def} says how to make one object and how long it lives; a
 * {@link io.github.scopedi.Container} makes it on first use and closes it when that time is up.
 */
@NullMarked
package io.github.scopedi;

import org.jspecify.annotations.NullMarked;
