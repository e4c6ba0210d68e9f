/**
 * Holds what the user configured: definitions, modules and registries. It decides which definitions take part after
 * defaults and overrides, and links nothing. Start reading at {@code Bindings}, then {@code Blueprint}.
 */
@NullMarked
package io.github.scopedi.internal.define;

import org.jspecify.annotations.NullMarked;
