/** Tells users about their definitions, through the checks of {@code verify()} and the dependency graph. */
@NullMarked
package io.github.scopedi.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
