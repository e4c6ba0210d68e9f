package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.types.Types;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A container as users see it. It is one object, so that a request allocates little, in layers that each have one
 * job: {@link Lifespan} closes, {@link Keeper} takes objects in, {@link Maker} makes them, and this one answers the API.
 */
class LiveContainer extends Maker implements Container, Resolving {
    LiveContainer(@Nullable Maker parent, Tier tier, Store store, boolean hidden) {
        super(parent, tier, store, hidden);
    }

    @Override
    final Maker below(Tier itsTier, boolean asHidden) {
        Store itsStore = itsTier.newStore(store());
        return new LiveContainer(this, itsTier, itsStore, asHidden);
    }

    @Override
    @SuppressWarnings("unchecked") // the handle has the object's type
    public final <T> T get(Ref<T> ref) {
        Producer known = ref instanceof Definition<?> handle ? tier.producers.ofHandle(handle) : null;
        return known != null ? (T) fetch(known, null) : Resolving.super.get(ref);
    }

    @Override
    public final Container subContainer() {
        Maker sub = open(false);
        return sub.tier.eager.isEmpty() ? sub.container() : sub.prepare(null);
    }

    @Override
    public final Container subContainer(Consumer<? super Container> setup) {
        requireNonNull(setup, "setup");
        return open(false).prepare(setup);
    }

    @Override
    public final Container open(Scope lazy, Consumer<? super Container> setup) {
        requireNonNull(setup, "setup");
        int level = scopes().indexOf(requireNonNull(lazy, "lazy"));
        if (!plan().blueprint.order.isLazy(level)) {
            throw LazyScopeErrors.notLazy(lazy.name()).exception();
        }
        return openLazy(level, false).prepare(setup);
    }

    @Override
    public final Container child(String name, DIModule... modules) {
        requireOpen(null);
        return RootContainer.startChild(this, name, plan().child(tier.level, requireNonNull(name, "name"), modules));
    }

    @Override
    public final <T> Container supply(Ref<T> ref, T value) {
        Source source = plan().find(ref, null);
        return supply(source != null ? source : plan().missing(ref), value);
    }

    @Override
    public final <T> Container supply(Class<T> type, T value) {
        return plan().find(type, null) instanceof Node node ? supply(node, value) : supply(Key.of(type), value);
    }

    private Container supply(Source source, Object value) {
        requireNonNull(value, "value");
        requireOpen(null);
        if (source instanceof Source.Failed failed) {
            throw failed.problem().at(failed.wanted());
        }
        Node node = (source instanceof Source.Cast cast ? cast.node() : (Node) source).core();
        Problem problem = null;
        if (!(node.origin instanceof Origin.Supplied)) {
            problem = LifecycleErrors.notSuppliable(node.shortName());
        } else if (ownerOf(producerOf(node)) != this) {
            problem = LifecycleErrors.suppliedElsewhere(node.shortName(), node.scopeName(), tier.scope.name());
        } else if (!node.declaredClass.isInstance(value)) {
            problem = LookupErrors.wrongValue(
                    "the object supplied for " + node.shortName(),
                    Types.name(value.getClass()),
                    Types.name(node.declaredClass));
        } else if (supplyLate(node) || !put(node, value)) {
            problem = LifecycleErrors.suppliedTwice(node.shortName());
        }
        if (problem != null) {
            throw problem.at(node.toString());
        }
        return this;
    }

    @Override
    public final <T extends AutoCloseable> T manage(T resource) {
        manage(requireNonNull(resource, "resource"), null);
        return resource;
    }

    @Override
    public final Resolver unscoped() {
        return new Unscoped(this);
    }

    @Override
    public final void clean() {
        Occupant sub = subs().unscoped().getAndSet(null);
        if (sub != null) {
            Failures.raise(sub.closeNow(failedWith(), null));
        }
    }

    @Override
    public final Entered enter() {
        return entries().enter(this);
    }

    @Override
    public final Entries entries() {
        return tier.family.entries;
    }

    @Override
    public final Optional<Throwable> failure() {
        return Optional.ofNullable(failedWith());
    }

    @Override
    public final void fail(Throwable cause) {
        markFailed(requireNonNull(cause, "cause"));
    }

    @Override
    public final void delete() {
        Failures.raise(closeWhenIdle());
    }

    @Override
    public final void deleteWithSubContainers() {
        close();
    }

    @Override
    public final void close() {
        Failures.raise(closeNow(null, null));
    }

    @Override
    public final boolean shutdown(Duration grace) {
        boolean inTime = drain(requireNonNull(grace, "grace"));
        close();
        return inTime;
    }

    @Override
    public final boolean isClosed() {
        return !isOpen();
    }

    @Override
    public final Scope scope() {
        return tier.scope;
    }

    @Override
    public final List<Scope> scopes() {
        return plan().blueprint.scopes;
    }

    @Override
    public final Optional<Container> parent() {
        return Optional.ofNullable((LiveContainer) parent);
    }

    @Override
    public final int openSubContainers() {
        return (int) below().stream().filter(sub -> !sub.hidden).count();
    }

    @Override
    public final List<Def<?>> definitions() {
        return Graph.definitions(plan().nodes());
    }

    @Override
    public final boolean defines(String name) {
        return plan().find(name) != null;
    }

    @Override
    public final boolean defines(Ref<?> ref) {
        return plan().defines(ref);
    }

    @Override
    public final void verify() {
        requireOpen(null);
        new Verifier(this).run();
    }

    @Override
    public final DependencyGraph graph() {
        return new Graph(tier.producers);
    }

    @Override
    public final Container container() {
        return this;
    }

    @Override
    public final Plan plan() {
        return tier.plan;
    }

    @Override
    public final int reach() {
        return tier.level;
    }

    @Override
    public final void requireUsable() {
        requireUsable(null);
    }

    @Override
    public final String toString() {
        return "Container(" + scope() + (isOpen() ? ")" : ", closed)") + plan().nodes();
    }
}
