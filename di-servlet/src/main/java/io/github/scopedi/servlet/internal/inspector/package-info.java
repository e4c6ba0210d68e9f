/** The inspector's page: what a monitor knows, the definitions, and the drawing of their graph. */
@NullMarked
package io.github.scopedi.servlet.internal.inspector;

import org.jspecify.annotations.NullMarked;
