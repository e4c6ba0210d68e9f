/** The hooks into Jersey and HK2. Only Jersey loads these classes. Start at {@code JerseyImplementation}. */
@NullMarked
package io.github.scopedi.jaxrs.internal.jersey;

import org.jspecify.annotations.NullMarked;
