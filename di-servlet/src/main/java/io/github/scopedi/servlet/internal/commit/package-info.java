/** Runs a request's {@code onSuccess} actions before the first byte of its answer. Read {@code Commit} first. */
@NullMarked
package io.github.scopedi.servlet.internal.commit;

import org.jspecify.annotations.NullMarked;
