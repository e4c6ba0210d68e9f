/** Has the container make, inject and close JAX-RS resources and providers. {@link io.github.scopedi.jaxrs.Rest} names them, and
 * {@link io.github.scopedi.jaxrs.DIFeature} brings them to Jersey or RESTEasy. */
@NullMarked
package io.github.scopedi.jaxrs;

import org.jspecify.annotations.NullMarked;
