/** The texts of this module's errors and log messages, kept apart from the code that serves requests. */
@NullMarked
package io.github.scopedi.servlet.internal.errors;

import org.jspecify.annotations.NullMarked;
