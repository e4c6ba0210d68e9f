package io.github.scopedi.internal.plan;

import io.github.scopedi.Initializer;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Site;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * What starting and closing mean for the objects of one class under one definition. A node keeps the last that it saw,
 * because finding that a class does <i>not</i> have an interface costs Java 17 more than all the rest of a build.
 */
public final class Traits {
    final Class<?> type;

    /** Null for a resource given to {@code manage}. */
    public final @Nullable Node node;

    public final Hooks hooks;
    public final boolean initializer;

    /** An executor is told apart because from Java 19 it is closeable, but that close waits without limit. */
    public final boolean executor;

    public final Site[] preDestroy;

    /** Whether closing ends with the object's own {@code close}, or an executor's shutdown. */
    public final boolean closesItself;

    /** Whether its owner has anything to do to close it. */
    public final boolean needsClosing;

    /** Whether a factory that took such an object over would start or close it. */
    public final boolean hasLifecycle;

    /** Whether there is nothing at all to do. */
    public final boolean inert;

    Traits(Object object, @Nullable Node node) {
        Recipe recipe = node == null || node.canonical != node ? null : node.recipe; // a step makes no component
        this.type = object.getClass();
        this.node = node;
        this.hooks = node == null ? Hooks.NONE : node.hooks;
        this.initializer = object instanceof Initializer;
        this.executor = object instanceof ExecutorService;
        this.preDestroy = recipe == null ? new Site[0] : recipe.preDestroy().toArray(new Site[0]);
        boolean closeable = object instanceof AutoCloseable;
        boolean closedAlready = closeable && recipe != null && recipe.preDestroyCloses();
        this.closesItself = (closeable || executor) && !closedAlready && hooks.closer == null;
        this.needsClosing = !hooks.keepOpen && (closesItself || hooks.closer != null || preDestroy.length > 0);
        this.hasLifecycle = initializer || closeable || executor;
        this.inert = !hasLifecycle && !needsClosing && !hooks.hasActions();
    }

    /** Returns the traits of an object that has no definition. */
    public static Traits ofResource(AutoCloseable resource) {
        return new Traits(resource, null);
    }
}
