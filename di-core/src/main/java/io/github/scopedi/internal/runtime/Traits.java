package io.github.scopedi.internal.runtime;

import io.github.scopedi.Action;
import io.github.scopedi.Initializer;
import io.github.scopedi.internal.define.Hooks;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * What starting and closing mean for the objects of one class under one definition. They are worth keeping, because
 * finding that a class does <i>not</i> have an interface costs Java 17 more than all the rest of a build.
 */
final class Traits {
    /** No lambda, as linking one costs a cold start as much as loading five classes. */
    static final Action<Object> CLOSE = new Action<>() {
        @Override
        public void run(Object object) throws Exception {
            ((AutoCloseable) object).close();
        }
    };

    final Class<?> type;
    final boolean initializer;

    /** Whether a definition that owns such an object starts or closes it, even with no hook. */
    final boolean hasLifecycle;

    /** Whether closing ends with an executor's shutdown. From Java 19 it is closeable, but that waits without limit. */
    final boolean shutsDown;

    /** Else the last step of closing, if there is one: {@code closeWith} or {@code close()}. */
    final @Nullable Action<Object> closer;

    final boolean hasPreDestroy;
    final boolean hasOnInit;

    /** Takes the recipe whose lifecycle methods count, if there is one. */
    Traits(Object object, Hooks hooks, @Nullable Recipe callbacks) {
        boolean executor = object instanceof ExecutorService;
        boolean closeable = object instanceof AutoCloseable;
        boolean closedOtherwise = hooks.keepOpen
                || hooks.closer != null
                || (closeable && callbacks != null && callbacks.preDestroyCloses());
        this.type = object.getClass();
        this.initializer = object instanceof Initializer;
        this.hasLifecycle = initializer || executor || closeable;
        this.shutsDown = executor && !closedOtherwise;
        this.closer = closeable && !executor && !closedOtherwise ? CLOSE : hooks.closer;
        this.hasPreDestroy =
                !hooks.keepOpen && callbacks != null && !callbacks.preDestroy().isEmpty();
        this.hasOnInit = !hooks.onInit.isEmpty();
    }
}
