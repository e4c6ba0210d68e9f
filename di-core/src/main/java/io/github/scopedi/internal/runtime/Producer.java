package io.github.scopedi.internal.runtime;

import io.github.scopedi.Factory;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.wiring.CoInjector;
import io.github.scopedi.internal.wiring.InjectionSite;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A node at work: what the runtime has learnt from making its objects, which no check of the plan ever reads. What
 * every get asks for is kept in this one object, since each further step to memory shows in the cost of a request.
 */
final class Producer {

    private static final int MOST_AT_HAND = 8;

    /** A list that is searched by handle, which is quicker than an array of so few. */
    private record AtHand(
            Object handle, Producer producer, @Nullable AtHand next) {}

    final Node node;

    /** The plan that has the node, and so answers its lookups. */
    final Plan plan;

    /** What finds it without the plan: its definition, unless that leads to a decorator's wrapper. */
    final Object handle;

    final int home;
    final long slot;
    final boolean shared;
    final boolean logged;
    final boolean declaresExecutor;

    /** Whether a provider of a narrower object may ask if it is being made. */
    final boolean watched;

    /** Null unless it is a lambda's. */
    final @Nullable Factory<?> factory;

    /** Null unless it constructs a class in which another framework has members. */
    final @Nullable CoInjector coInjector;

    /** Whether its factory is the application's code, and so may return an object that somebody had before. */
    final boolean mayPassOn;

    /** Whether it has a {@code closeWith} or a lifecycle too, and so would close any such object. */
    final boolean mayCloseAnything;

    /** What its objects, or the unshared ones that go with them, have been given a provider of. For verifying. */
    final GrowingSet<Producer> provided = new GrowingSet<>();

    /** What its objects have looked up for themselves, which for a lambda cannot be known sooner. For the graph. */
    private final GrowingSet<Producer> fetched = new GrowingSet<>();

    private volatile boolean needsAdmission;

    // The rest are shortcuts. One that a race loses or keeps from a thread is only worked out again.

    private @Nullable AtHand firstFetched;
    private @Nullable Traits lastTraits;
    private @Nullable Class<?> inertClass;
    private @Nullable Instance only;

    /** The narrowest node that one of its unshared objects has asked for in vain. */
    private volatile @Nullable Node outOfReach;

    Producer(Node node, Plan plan, boolean logged) {
        this.node = node;
        this.plan = plan;
        this.handle = node.isWrapped() ? this : node.definition();
        this.watched = plan.blueprint.allowsNarrowerProviders;
        this.home = node.home;
        this.slot = node.slot;
        this.shared = node.shared;
        this.logged = logged;

        this.declaresExecutor = Executor.class.isAssignableFrom(node.declaredClass);
        this.factory = node.origin instanceof Origin.Lambda lambda ? lambda.factory() : null;
        CoInjector other = plan.blueprint.coInjector;
        this.coInjector = other != null && node.origin.constructs() && other.hasMembersIn(node.origin.givenClass())
                ? other
                : null;
        this.mayPassOn = factory != null || node.origin instanceof Origin.Method;
        this.mayCloseAnything = mayPassOn && node.hooks.takesOnAnyObject();
        this.needsAdmission = !shared || node.origin instanceof Origin.Supplied;
    }

    /** Returns the producer of this handle if it is among the first few that were fetched. Most factories have no more. */
    @Nullable
    Producer fetchedBefore(Object wanted) {
        for (AtHand known = firstFetched; known != null; known = known.next()) {
            if (known.handle() == wanted) {
                return known.producer();
            }
        }
        return null;
    }

    void noteFetched(Producer other) {
        if (fetchedBefore(other.handle) == null && fetched.add(other) && fetched.size() <= MOST_AT_HAND) {
            firstFetched = new AtHand(other.handle, other, firstFetched);
        }
    }

    List<Producer> fetched() {
        return fetched.from(0);
    }

    /** Returns null if there is nothing at all to do as such an object starts or closes. */
    @Nullable
    Traits traitsUnlessInert(Object object) {
        if (object.getClass() == inertClass) {
            return null;
        }
        Traits traits = lastTraits;
        return traits != null && traits.type == object.getClass() ? traits : learnTraits(object);
    }

    private @Nullable Traits learnTraits(Object object) {
        Traits traits = new Traits(object, node.hooks, callbacksOf(object));
        boolean inert = !traits.hasLifecycle
                && !node.hooks.hasActions()
                && !traits.hasPreDestroy
                && ignoredPreDestroy(object) == null;
        if (traits.type == node.declaredClass || plan.mayKeep(traits.type)) {
            if (inert) {
                inertClass = traits.type;
            } else {
                lastTraits = traits;
            }
        }
        return inert ? null : traits;
    }

    /** Returns the lifecycle methods that count for one of its objects, if any do. */
    @Nullable
    Recipe callbacksOf(Object object) {
        return startsResult() ? plan.blueprint.recipes.callbacks(object.getClass()) : node.recipe;
    }

    /** Returns whether it is to run the {@code @PostConstruct} of its factory's result. A recipe runs its own. */
    boolean startsResult() {
        return mayPassOn && node.hooks.lifecycle;
    }

    /** Returns a {@code @PreDestroy} method of its factory's result, if it has one and the definition says nothing of it. */
    @Nullable
    InjectionSite ignoredPreDestroy(Object object) {
        if (!mayPassOn || node.hooks.takesOnAnyObject() || node.hooks.keepOpen) {
            return null;
        }
        List<InjectionSite> methods =
                plan.blueprint.recipes.callbacks(object.getClass()).preDestroy();
        return methods.isEmpty() ? null : methods.get(0);
    }

    @Nullable
    Node outOfReach() {
        return outOfReach;
    }

    void noteOutOfReach(Node narrower) {
        Node known = outOfReach;
        ScopeOrder order = plan.blueprint.order;
        if (known == null || order.reaches(narrower.level, known.level)) {
            outOfReach = narrower;
        } else if (!order.reaches(known.level, narrower.level)) {
            outOfReach = plan.finderOf(narrower.level); // it needs two lazy scopes, and so a request
        }
    }

    /** Returns its object, if it is of the plan's widest scope, so that there is just one, and that has been found. */
    @Nullable
    Object onlyObject() {
        Instance known = only;
        return known == null ? null : known.value();
    }

    void noteFound(Instance instance) {
        if (node.level == plan.blueprint.level && only == null) {
            only = instance;
        }
    }

    void forgetOnlyObject() {
        only = null;
    }

    /** Returns false if a build can begin with no questions asked, as most can. */
    boolean needsAdmission() {
        return needsAdmission;
    }

    void noteFailedInRehearsal() {
        needsAdmission = true;
    }
}
