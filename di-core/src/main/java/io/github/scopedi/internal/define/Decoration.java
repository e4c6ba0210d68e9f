package io.github.scopedi.internal.define;

import io.github.scopedi.Decorator;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.types.TypeKey;

/** One call to {@code Binder.decorate}: a decorator and the definition or key that it wraps. */
public record Decoration(Ref<?> original, Decorator<Object> decorator) {
    /**
     * Returns a key with the type that the decorator's result is known to have. The key has no type if the original is
     * a typeless definition.
     */
    public TypeKey key() {
        return original instanceof Key<?> key ? TypeKey.of(key) : ((Definition<?>) original).key();
    }
}
