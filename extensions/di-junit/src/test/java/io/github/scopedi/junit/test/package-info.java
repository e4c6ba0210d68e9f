/**
 * Tests of the public API. A static nested class with tests is a fixture, which {@code Outcome} runs in a separate
 * JUnit engine.
 */
@NullMarked
package io.github.scopedi.junit.test;

import org.jspecify.annotations.NullMarked;
