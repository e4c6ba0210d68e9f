/**
 * Ties a container to the lifecycle of a servlet request. {@link io.github.scopedi.servlet.DIFilter} opens and closes
 * the container, {@link io.github.scopedi.servlet.DI} gets objects from it, and
 * {@link io.github.scopedi.servlet.DIInspectorServlet} shows the application's definitions.
 */
@NullMarked
package io.github.scopedi.servlet;

import org.jspecify.annotations.NullMarked;
