/**
 * The JUnit extension that implements {@code @DITest} and {@code @Replaces}. It reads a test class, and opens and
 * closes the containers of each test.
 */
@NullMarked
package io.github.scopedi.junit.internal;

import org.jspecify.annotations.NullMarked;
