/**
 * Has the container create, inject and close JAX-RS resources and providers. {@link io.github.scopedi.jaxrs.Rest} names the
 * classes, and {@link io.github.scopedi.jaxrs.DIFeature} registers them with Jersey or RESTEasy.
 */
@NullMarked
package io.github.scopedi.jaxrs;

import org.jspecify.annotations.NullMarked;
