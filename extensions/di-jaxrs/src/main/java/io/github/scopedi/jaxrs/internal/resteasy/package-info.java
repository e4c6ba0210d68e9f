/** The hooks into RESTEasy. Only RESTEasy loads these classes. Read {@code ResteasyEngine} first. */
@NullMarked
package io.github.scopedi.jaxrs.internal.resteasy;

import org.jspecify.annotations.NullMarked;
