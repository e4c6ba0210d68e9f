/**
 * Tests on the application's own modules. {@link io.github.scopedi.junit.DITest} names them, and
 * {@link io.github.scopedi.junit.Replaces} marks the fakes that stand in for some of their objects.
 */
@NullMarked
package io.github.scopedi.junit;

import org.jspecify.annotations.NullMarked;
