package io.github.scopedi.internal.define;

import io.github.scopedi.Decorator;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.types.TypeKey;

/** A decorator, and what it is to wrap. */
public record Decoration(Ref<?> original, Decorator<Object> decorator) {
    /** Returns the key whose type the wrapper is known to have; a typeless definition's has none. */
    public TypeKey key() {
        return original instanceof Key<?> key ? TypeKey.of(key) : ((Definition<?>) original).key();
    }
}
