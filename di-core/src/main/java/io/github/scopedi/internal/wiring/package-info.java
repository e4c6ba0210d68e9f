/**
 * Reads a class or a method once into a {@link io.github.scopedi.internal.wiring.Recipe}, which says what to call and
 * which keys to inject. Only this package uses reflection on members and annotations. The package keeps no reference to
 * any object of the application.
 */
@NullMarked
package io.github.scopedi.internal.wiring;

import org.jspecify.annotations.NullMarked;
