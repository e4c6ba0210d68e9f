/** The inspector's page, and the layout of its graph. */
@NullMarked
package io.github.scopedi.servlet.internal.inspector;

import org.jspecify.annotations.NullMarked;
