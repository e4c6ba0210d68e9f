/** What differs between engines. It knows no container, and of a request's life only the {@code Observer}. */
@NullMarked
package io.github.scopedi.servlet.internal.engine;

import org.jspecify.annotations.NullMarked;
