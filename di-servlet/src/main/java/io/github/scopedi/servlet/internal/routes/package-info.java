/** The servlets, filters and listeners that the container creates. The server gets proxies; start at {@code Routes}. */
@NullMarked
package io.github.scopedi.servlet.internal.routes;

import org.jspecify.annotations.NullMarked;
