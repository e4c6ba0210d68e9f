/** Two threads against one container, millions of times. An outcome that a test does not list fails it. */
@NullMarked
package io.github.scopedi.races;

import org.jspecify.annotations.NullMarked;
