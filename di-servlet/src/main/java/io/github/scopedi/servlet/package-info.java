/**
 * Ties a container to the lifecycle of a servlet request. {@link io.github.scopedi.servlet.DIFilter} opens and closes it,
 * {@link io.github.scopedi.servlet.DI} reads from it, and {@link io.github.scopedi.servlet.DIInspectorServlet} draws
 * the application's definitions.
 */
@NullMarked
package io.github.scopedi.servlet;

import org.jspecify.annotations.NullMarked;
