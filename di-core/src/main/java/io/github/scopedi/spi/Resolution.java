package io.github.scopedi.spi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.runtime.SpiSupport;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * Describes the object that a container would provide for a key. An integration uses a resolution to decide whether it
 * may keep one object, or has to fetch the object again for each request. A resolution is immutable.
 */
public final class Resolution {
    private final @Nullable Scope scope;
    private final boolean shared;
    private final Class<?> objectClass;
    private final boolean constructed;
    private final @Nullable Def<?> definition;

    private Resolution(
            @Nullable Scope scope,
            boolean shared,
            Class<?> objectClass,
            boolean constructed,
            @Nullable Def<?> definition) {
        this.scope = scope;
        this.shared = shared;
        this.objectClass = objectClass;
        this.constructed = constructed;
        this.definition = definition;
    }

    /**
     * Looks a key or a definition up, and creates no object. An alias is followed to its target. The container need not
     * {@linkplain Containers#reaches reach} the object's scope, so the application's container can describe the object of
     * a request.
     *
     * @throws io.github.scopedi.DIException what a {@code get} would throw if no definition or several definitions fit the
     *     key
     */
    public static Resolution of(Container container, Ref<?> ref) {
        Plan plan = SpiSupport.planOf(container);
        Source source = plan.find(requireNonNull(ref, "ref"), null);
        if (source == null || source instanceof Source.Failed) {
            throw container.tryGet(ref).error();
        }
        if (source instanceof Source.Context) {
            return new Resolution(null, false, UnitOfWork.class, false, null);
        }
        Node node = source instanceof Source.Cast cast ? cast.node() : (Node) source;
        Node core = node.core();
        return new Resolution(
                scopeOf(node, plan.blueprint.order),
                core.shared || core.origin instanceof Origin.Value,
                source instanceof Source.Cast && ref instanceof Key<?> key
                        ? Types.raw(TypeKey.of(key).type())
                        : classOf(core),
                core.origin.constructs(),
                core.definition());
    }

    private static @Nullable Scope scopeOf(Node node, ScopeOrder order) {
        // An object without a scope may need several lazy scopes, and only a request is sure to reach them all.
        int needed = order.isLazy(node.narrowest().level) && node.effectiveLevel() == Node.FLOATING
                ? order.ofRequests
                : node.narrowest().level;
        int level = Math.max(node.effectiveLevel(), needed);
        return level == Node.FLOATING ? null : order.scopes.get(level);
    }

    private static Class<?> classOf(Node node) {
        Origin origin = node.origin;
        return origin instanceof Origin.Wired || origin instanceof Origin.Value || origin instanceof Origin.Component
                ? origin.givenClass()
                : node.declaredClass;
    }

    /**
     * Returns the scope that a container must {@linkplain Containers#reaches reach} to provide the object. For a
     * definition without a scope, that is the widest scope that is sure to reach all its declared dependencies. Returns
     * null if neither the definition nor any of those dependencies has a scope.
     */
    public @Nullable Scope scope() {
        return scope;
    }

    /** Returns whether a container provides the same object each time, rather than a new object for each lookup. */
    public boolean isShared() {
        return shared;
    }

    /**
     * Returns the class of the object before any decorator is applied, as far as that class is known in advance. For a
     * factory, only the declared type is known.
     */
    public Class<?> objectClass() {
        return objectClass;
    }

    /**
     * Returns whether the container calls the object's constructor. Only such an object is passed to
     * {@link InjectionHook#injectMembers}. The result is false for a factory, a {@code @Provides} method and a value.
     */
    public boolean isConstructedByContainer() {
        return constructed;
    }

    /** Returns the definition that creates the object, or null for a {@link UnitOfWork}, which needs no definition. */
    public @Nullable Def<?> definition() {
        return definition;
    }
}
