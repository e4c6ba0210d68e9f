/**
 * The live containers, which create each object once, hand it out, and close it in the right order. Nothing here uses
 * reflection. Read {@code ScopeContainer} first, then {@code Creation}, and then {@code Closing}.
 */
@NullMarked
package io.github.scopedi.internal.runtime;

import org.jspecify.annotations.NullMarked;
