/** The hooks into RESTEasy. Only RESTEasy loads these classes. Start at {@code ResteasyImplementation}. */
@NullMarked
package io.github.scopedi.jaxrs.internal.resteasy;

import org.jspecify.annotations.NullMarked;
