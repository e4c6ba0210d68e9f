/** One database transaction for each request and each unit of work. */
@NullMarked
package io.github.scopedi.jdbc;

import org.jspecify.annotations.NullMarked;
