/**
 * Runs JUnit tests on the application's own modules. {@link io.github.scopedi.junit.DITest} names the modules, and
 * {@link io.github.scopedi.junit.Replaces} marks the fakes that replace some of their objects.
 */
@NullMarked
package io.github.scopedi.junit;

import org.jspecify.annotations.NullMarked;
