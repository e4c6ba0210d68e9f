/** One request: what holds its container open, its wrappers, and lingering and draining. */
@NullMarked
package io.github.scopedi.servlet.internal.request;

import org.jspecify.annotations.NullMarked;
