/** Every error and log text of this module, away from the path that requests take. */
@NullMarked
package io.github.scopedi.servlet.internal.errors;

import org.jspecify.annotations.NullMarked;
