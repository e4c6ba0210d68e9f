/**
 * What the user said: definitions, modules, registries, and which of them take part after defaults and overrides. It
 * links nothing. Read {@code Bindings}, then {@code Blueprint}.
 */
@NullMarked
package io.github.scopedi.internal.define;

import org.jspecify.annotations.NullMarked;
