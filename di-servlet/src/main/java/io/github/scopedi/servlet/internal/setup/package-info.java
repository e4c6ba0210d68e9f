/** Init parameters, modules, registrations, and what the filters of one web application share. */
@NullMarked
package io.github.scopedi.servlet.internal.setup;

import org.jspecify.annotations.NullMarked;
