package io.github.scopedi.internal.runtime;

import io.github.scopedi.Action;
import io.github.scopedi.Initializer;
import io.github.scopedi.internal.define.Hooks;
import io.github.scopedi.internal.support.ExecutorShutdown;
import io.github.scopedi.internal.support.Log;
import io.github.scopedi.internal.types.DataSources;
import io.github.scopedi.internal.wiring.InjectionSite;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * The methods that start and close the objects of one class under one definition. {@link NodeState} caches this object,
 * because on Java 17 finding that a class does <i>not</i> implement an interface costs more than the rest of a
 * creation.
 */
final class LifecycleMethods {
    /**
     * Calls {@code close()}. This action is a class, because on a cold start the JVM takes as long to link one lambda
     * as to load five classes.
     */
    private static final class Close implements Action<Object> {
        @Override
        public void run(Object object) throws Exception {
            ((AutoCloseable) object).close();
        }
    }

    private static final Action<Object> CLOSE = new Close();

    final Class<?> type;

    /** Whether the class is an {@code Initializer}, an {@code AutoCloseable} or an {@code ExecutorService}. */
    final boolean hasInterface;

    /** Whether there is nothing at all to do, now or when the container closes. */
    final boolean isEmpty;

    final boolean isDataSource;

    final List<InjectionSite> preDestroy;

    /** Whether {@code close()} is one of the {@code @PreDestroy} methods, and so must not be called again. */
    final boolean closesInPreDestroy;

    /**
     * A {@code @PreDestroy} method of a factory's result that will not run, and that the container may warn of. Null if
     * there is no such method, or if the definition has {@code closeWith}, {@code keepOpen} or a lifecycle.
     */
    final @Nullable InjectionSite ignoredPreDestroy;

    /**
     * The annotated lifecycle methods of a factory's result, or null unless the definition asks for them to run. If the
     * container constructs the object, the node's own recipe runs the {@code @PostConstruct} methods.
     */
    private final @Nullable Recipe resultCallbacks;

    private final boolean initializer;

    /**
     * Whether the object is an executor that has to be shut down. From Java 19 an executor is closeable, but its
     * {@code close()} waits without limit, so {@link ExecutorShutdown} is used instead.
     */
    private final boolean shutsDown;

    private final @Nullable Action<Object> closer;

    LifecycleMethods(NodeState state, Object object) {
        Hooks hooks = state.node.hooks;
        Recipes recipes = state.plan.blueprint.recipes;
        this.type = object.getClass();
        this.resultCallbacks = state.mayPassOn && hooks.lifecycle ? recipes.callbacks(type) : null;
        Recipe callbacks = resultCallbacks != null ? resultCallbacks : state.node.recipe;
        this.preDestroy = hooks.keepOpen || callbacks == null ? List.of() : callbacks.preDestroy();

        boolean undecided = state.mayPassOn && !hooks.managesAnyObject() && !hooks.keepOpen;
        List<InjectionSite> ignored = undecided ? recipes.callbacks(type).preDestroy() : List.of();
        this.ignoredPreDestroy = ignored.isEmpty() ? null : ignored.get(0);

        boolean executor = object instanceof ExecutorService;
        boolean closeable = object instanceof AutoCloseable;
        this.closesInPreDestroy = closeable && !hooks.keepOpen && callbacks != null && callbacks.preDestroyCloses();
        boolean closedOtherwise = hooks.keepOpen || hooks.closer != null || closesInPreDestroy;
        this.initializer = object instanceof Initializer;
        this.hasInterface = initializer || executor || closeable;
        this.isDataSource = DataSources.isDataSource(type);
        this.shutsDown = executor && !closedOtherwise;
        this.closer = closeable && !executor && !closedOtherwise ? CLOSE : hooks.closer;
        this.isEmpty = !hasInterface && !hooks.hasActions() && preDestroy.isEmpty() && ignoredPreDestroy == null;
    }

    /** Returns whether {@link #start} calls a method of the object. */
    boolean startsObject() {
        return initializer || (resultCallbacks != null && resultCallbacks.hasPostConstruct());
    }

    /** Runs the {@code @PostConstruct} methods of a factory's result, and then {@code Initializer.init}. */
    void start(Instance instance, Object object) throws Throwable {
        if (resultCallbacks != null) {
            if (!resultCallbacks.problems().isEmpty()) {
                throw resultCallbacks.problems().get(0).at(instance.path());
            }
            resultCallbacks.postConstruct(object);
        }
        if (initializer) {
            ((Initializer) object).init();
        }
    }

    /** Returns the last step of closing the object, or null if there is none. */
    @Nullable
    Action<Object> closerFor(Object object, Log log) {
        return shutsDown ? ExecutorShutdown.of((ExecutorService) object, log) : closer;
    }

    /** Returns the step that closes a resource that was given to {@code manage}, or null if there is none. */
    static @Nullable Action<Object> closerOfResource(AutoCloseable resource, Log log) {
        return resource instanceof ExecutorService executor ? ExecutorShutdown.of(executor, log) : CLOSE;
    }
}
