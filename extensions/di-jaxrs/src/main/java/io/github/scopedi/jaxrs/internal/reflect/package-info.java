/** Reflection that knows nothing of JAX-RS or of the container. */
@NullMarked
package io.github.scopedi.jaxrs.internal.reflect;

import org.jspecify.annotations.NullMarked;
