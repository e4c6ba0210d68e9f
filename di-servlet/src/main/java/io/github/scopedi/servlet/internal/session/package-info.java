/** Gives a container to each {@code HttpSession} that needs one. Read {@code Sessions}, then {@code SessionFinder}. */
@NullMarked
package io.github.scopedi.servlet.internal.session;

import org.jspecify.annotations.NullMarked;
