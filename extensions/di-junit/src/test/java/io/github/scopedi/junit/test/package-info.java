/** Tests from outside. A static nested class with tests is an exhibit, which {@code Outcome} runs in an engine of its own. */
@NullMarked
package io.github.scopedi.junit.test;

import org.jspecify.annotations.NullMarked;
