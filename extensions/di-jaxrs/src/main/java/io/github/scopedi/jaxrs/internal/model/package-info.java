/** What JAX-RS annotations say of a class. It knows no container and no engine. */
@NullMarked
package io.github.scopedi.jaxrs.internal.model;

import org.jspecify.annotations.NullMarked;
