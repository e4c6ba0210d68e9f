/** The extension behind the two annotations: what it reads from a test class, and the life of one test's containers. */
@NullMarked
package io.github.scopedi.junit.internal;

import org.jspecify.annotations.NullMarked;
