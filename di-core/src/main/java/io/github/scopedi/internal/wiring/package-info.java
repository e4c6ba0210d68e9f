/**
 * Reads a class or a method once into a {@link io.github.scopedi.internal.wiring.Recipe}, which says what to call and
 * which keys to inject. Only this package reflects on members and annotations, and it keeps none of the application's
 * objects.
 */
@NullMarked
package io.github.scopedi.internal.wiring;

import org.jspecify.annotations.NullMarked;
