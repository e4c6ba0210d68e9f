package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Factory;
import io.github.scopedi.Initializer;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.plan.Hooks;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.plan.Traits;
import io.github.scopedi.internal.wiring.Types;
import org.jspecify.annotations.Nullable;

/** Makes an object that a container does not have yet: claim, run the factory, start, register, publish. */
final class Maker {
    private Maker() {}

    /**
     * Returns an instance for this thread to {@link #build}. If another thread has claimed the slot, it waits for that
     * one instead and returns null, and the caller looks again.
     */
    static @Nullable Instance claim(LiveContainer asked, LiveContainer owner, Node node, @Nullable Instance asker) {
        Instance[] table = owner.table;
        if (table == null || !owner.isOpen() || (asked != owner && !asked.isOpen())) {
            throw (asked.isOpen() ? owner : asked).closed(asker, node);
        }
        Instance made = begin(owner, node, asker);
        Instance other = node.shared ? Slots.claim(table, made) : null;
        if (other == null) {
            return made;
        }
        if (other.builder() == Instance.ABANDONED) {
            Slots.remove(table, other);
        } else {
            owner.realm.waits.await(other, asker);
        }
        return null;
    }

    /** Puts an object that the user made into the slot of a supplied definition. */
    static void supply(LiveContainer container, Source source, Object value) {
        Instance[] table = container.table;
        if (table == null || !container.isOpen()) {
            throw LifecycleErrors.closed(container.scope().name()).exception();
        }
        if (source instanceof Source.Failed failed) {
            throw failed.problem().at(failed.wanted());
        }
        Node node = (source instanceof Source.Cast cast ? cast.node() : (Node) source).canonical;
        Problem problem = null;
        if (node.kind != Kind.SUPPLIED) {
            problem = LifecycleErrors.notSuppliable(node.shortName());
        } else if (container.ownerOf(node) != container) {
            problem = LifecycleErrors.suppliedElsewhere(
                    node.shortName(), node.scopeName(), container.scope().name());
        } else if (!node.declaredClass.isInstance(value)) {
            problem = LookupErrors.wrongValue(
                    "the object supplied for " + node.shortName(),
                    Types.name(value.getClass()),
                    Types.name(node.declaredClass));
        } else if (Slots.claim(table, Instance.finished(node, container, value)) != null) {
            problem = LifecycleErrors.suppliedTwice(node.shortName());
        }
        if (problem != null) {
            throw problem.at(node.toString());
        }
    }

    private static Instance begin(LiveContainer owner, Node node, @Nullable Instance asker) {
        Instance made = new Instance(node, owner, asker);
        if (node.kind == Kind.SUPPLIED) {
            throw LookupErrors.notSupplied(node.shortName(), node.scopeName()).at(made.path());
        }
        if (made.depth > Node.MAX_DEPTH) {
            throw LookupErrors.tooDeep(Node.MAX_DEPTH).at(made.path());
        }
        // A shared object's cycle shows when its slot turns out to be claimed.
        for (Instance above = asker; !node.shared && above != null && above.isBuilding(); above = above.asker) {
            if (above.node == node && above.owner == owner) {
                throw LookupErrors.cycle(node.shortName()).at(made.path());
            }
        }
        return made;
    }

    /** Runs once for each link of a chain of dependencies, so it leaves all it can to methods that are not on the stack. */
    static Object build(Instance made) {
        Node node = made.node;
        boolean done = false;
        try {
            Object object =
                    complete(made, node.kind == Kind.LAMBDA ? ((Factory<?>) node.source).create(made) : create(made));
            done = true;
            return object;
        } catch (Throwable thrown) {
            throw made.failure(thrown);
        } finally {
            if (!done) {
                // Plain writes, which even a full stack cannot stop. The next get removes it from its slot.
                made.asker = null;
                made.builder = Instance.ABANDONED;
            }
            if (made.owner.contended) {
                made.owner.realm.waits.wake(made);
            }
        }
    }

    private static Object complete(Instance made, @Nullable Object object) throws Exception {
        Node node = made.node;
        if (object == null) {
            throw LifecycleErrors.returnedNull(node.shortName()).at(made.path());
        }
        boolean borrowed = made.endLoans(object);
        Traits traits = node.traitsOf(object);
        if (!node.shared && made.asker != null) {
            made.asker.borrow(object, traits);
        }
        finish(made, object, traits.inert ? null : start(made, object, traits, borrowed));
        return object;
    }

    private static @Nullable Object create(Instance made) throws Throwable {
        Node node = made.node;
        return switch (node.kind) {
            case WIRED, METHOD -> requireNonNull(node.recipe).make(node.holder, made.evaluate(node.arguments));
            default -> Components.create(made);
        };
    }

    /** Initialises the object, and returns how to close it; null if there is nothing to do then. */
    private static @Nullable Closer start(Instance made, Object object, Traits traits, boolean borrowed)
            throws Exception {
        boolean owned = !borrowed && !(made.node.mayPassOn() && isObjectOfDependency(made, object));
        if (owned && traits.initializer) {
            ((Initializer) object).init();
        }
        boolean closes = owned && traits.needsClosing;
        Hooks hooks = traits.hooks;
        if (hooks == Hooks.NONE) {
            return closes ? new Closer(made, object, traits, true) : null;
        }
        Closer closer = closes || !hooks.onFailure.isEmpty() ? new Closer(made, object, traits, closes) : null;
        try {
            for (int i = 0; i < hooks.onInit.size(); i++) {
                hooks.onInit.get(i).run(object);
            }
        } catch (Throwable thrown) {
            Failures failures = closer == null ? null : closer.close(made.owner.failure(), null);
            throw Failures.after(thrown, failures, () -> made.failure(thrown));
        }
        return closer;
    }

    private static boolean isObjectOfDependency(Instance made, Object object) {
        for (Node dependency : made.node.dependencies()) {
            Node real = dependency.canonical;
            if (real.kind == Kind.ALIAS && real.arguments[0] instanceof Source.Cast cast) {
                real = cast.node().canonical;
            }
            if (object == (real.kind == Kind.VALUE ? real.source : made.owner.peek(real))) {
                return true;
            }
        }
        return false;
    }

    private static void finish(Instance made, Object object, @Nullable Closer closer) {
        LiveContainer owner = made.owner;
        Node node = made.node;
        if (closer == null && !owner.isOpen()) {
            throw owner.closed(made.asker, node);
        }
        if (closer == null && !node.shared) {
            made.forget();
        } else {
            if (closer != null) {
                owner.register(closer, made);
            }
            Instance asker = made.asker;
            boolean local = asker != null && asker.owner == owner;
            boolean implied =
                    asker != null && local && node.shared && asker.node.shared && asker.builder == made.builder;
            if (!implied) {
                made.asker = null;
            }
            made.setValue(object);
            made.stopBuilding();
            if (asker != null && local && !implied) {
                asker.dependOn(made, false);
            }
        }
        if (closer != null && closer.position >= Rare.PILE) {
            for (Node piled : owner.rare().count(closer)) {
                owner.realm.warn(
                        LifecycleErrors.pilingUp(piled.toString(), owner.scope().name(), Rare.PILE));
            }
        }
        if (owner.realm.debug && node.canonical == node) {
            owner.realm.log("Made " + node + " in the " + owner.scope() + " container");
        }
    }
}
