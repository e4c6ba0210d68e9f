package io.github.scopedi.internal.runtime;

import io.github.scopedi.Initializer;
import java.lang.ref.WeakReference;
import java.util.concurrent.ExecutorService;

/**
 * Which interfaces of the lifecycle a class has. They are worth keeping, because finding that a class does <i>not</i>
 * have an interface costs Java 17 more than all the rest of a build. The class is held weakly, as it may be a plug-in's.
 */
final class Traits {
    final boolean initializer;

    /** An executor is told apart because from Java 19 it is closeable, but that close waits without limit. */
    final boolean executor;

    final boolean closeable;

    /** Whether a definition that owns such an object starts or closes it, even with no hook. */
    final boolean hasLifecycle;

    private final WeakReference<Class<?>> type;

    Traits(Object object) {
        this.type = new WeakReference<>(object.getClass());
        this.initializer = object instanceof Initializer;
        this.executor = object instanceof ExecutorService;
        this.closeable = object instanceof AutoCloseable;
        this.hasLifecycle = initializer || executor || closeable;
    }

    boolean areThoseOf(Object object) {
        return type.get() == object.getClass();
    }
}
