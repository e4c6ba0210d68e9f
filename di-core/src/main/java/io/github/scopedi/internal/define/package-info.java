/**
 * Holds what the user configured: definitions, modules and registries. This package decides which definitions remain
 * after defaults and overrides have been applied, but does not link them. Start reading at {@code Bindings}, then
 * {@code Blueprint}.
 */
@NullMarked
package io.github.scopedi.internal.define;

import org.jspecify.annotations.NullMarked;
