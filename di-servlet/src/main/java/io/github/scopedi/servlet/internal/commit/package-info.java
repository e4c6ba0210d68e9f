/**
 * Runs a request's {@code onSuccess} actions before the first byte of its response. {@code RequestGuard} creates the
 * wrappers, the wrappers ask the {@code OutputGate}, and the gate calls {@code Commit}, which has all the state.
 */
@NullMarked
package io.github.scopedi.servlet.internal.commit;

import org.jspecify.annotations.NullMarked;
