/** Servlets, filters and listeners that the container makes. The engine maps stand-ins for them; see {@code Routes}. */
@NullMarked
package io.github.scopedi.servlet.internal.routes;

import org.jspecify.annotations.NullMarked;
