/** Reads what the JAX-RS annotations say about a class. This package uses no container and no JAX-RS implementation. */
@NullMarked
package io.github.scopedi.jaxrs.internal.model;

import org.jspecify.annotations.NullMarked;
