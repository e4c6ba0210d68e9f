/** Opens a container for each request, wraps the request, and closes the container when the request is over. */
@NullMarked
package io.github.scopedi.servlet.internal.request;

import org.jspecify.annotations.NullMarked;
