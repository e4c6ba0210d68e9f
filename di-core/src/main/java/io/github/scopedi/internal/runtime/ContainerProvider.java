package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.NarrowerProviderErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code Provider} that the container injects. The provider fetches from the resolver that it was created for. If
 * that resolver cannot reach the object and narrower providers are allowed, the provider fetches from the container
 * that the thread has entered.
 *
 * <p>A factory declares no dependencies, so only running the factory of an unshared object shows whether it needs an
 * object of a narrower scope. The first get therefore tries the provider's own resolver. If that attempt shows a
 * narrower dependency, later gets may go straight to the entered container. But the earlier attempt is never a reason
 * to refuse a get.
 */
final class ContainerProvider implements Provider<@Nullable Object> {
    private final PlanResolver resolver;
    private final Source source;

    /** The nodes that a get fetches. The list is empty unless narrower providers are allowed. */
    private final List<Node> targets;

    /**
     * The narrowest of the targets and their declared dependencies that the resolver cannot reach, or null if there is
     * none.
     */
    private final @Nullable Node declaredOutOfReach;

    ContainerProvider(PlanResolver resolver, Source source) {
        this.resolver = resolver;
        this.source = source;
        this.targets = resolver.plan().blueprint.allowsNarrowerProviders ? targetsOf(source) : List.of();
        Node narrowest = null;
        for (int i = 0; i < targets.size(); i++) {
            narrowest = narrowerOutOfReach(narrowest, targets.get(i).narrowest());
        }
        this.declaredOutOfReach = narrowest;
    }

    private static List<Node> targetsOf(Source source) {
        List<Node> direct = new ArrayList<>(1);
        source.addNodes(direct, new ArrayList<>(1));
        return direct;
    }

    /**
     * Returns {@code other} if the resolver cannot reach it and it is narrower than {@code known}, or else
     * {@code known}.
     */
    private @Nullable Node narrowerOutOfReach(@Nullable Node known, @Nullable Node other) {
        return other != null && !reaches(resolver, other) && (known == null || other.level > known.level)
                ? other
                : known;
    }

    private static boolean reaches(PlanResolver resolver, Node node) {
        return resolver.plan().blueprint.order.reaches(resolver.reach(), node.level);
    }

    /** Returns null only for an injection point that accepts an absent object. */
    @Override
    public @Nullable Object get() {
        if (declaredOutOfReach != null) {
            return fromEntered(declaredOutOfReach);
        }
        Node learnt = learntOutOfReach(targets);
        if (learnt != null
                && (boundFor(learnt) != null || enteredFor(learnt) != null)
                && resolver.base().threads().innermostCreationWiderThan(learnt.level) == null) {
            return fromEntered(learnt);
        }
        try {
            return resolver.evaluate(source);
        } catch (DIException e) {
            return afterFailure(e);
        }
    }

    /** Returns the narrowest node that the factories of these nodes have needed, if the resolver cannot reach it. */
    private @Nullable Node learntOutOfReach(List<Node> nodes) {
        Node narrowest = null;
        for (int i = 0; i < nodes.size(); i++) {
            NodeState state = resolver.base().stateOf(nodes.get(i).canonical());
            narrowest = narrowerOutOfReach(narrowest, state.outOfReach());
        }
        return narrowest;
    }

    private @Nullable Object afterFailure(DIException failure) {
        List<Node> all = failure.kind() == DIException.Kind.WRONG_SCOPE ? targetsOf(source) : List.of();
        Node narrowest = learntOutOfReach(all);
        for (Node target : all) {
            narrowest = narrowerOutOfReach(narrowest, target.narrowest());
        }
        if (narrowest == null) {
            throw failure;
        }
        if (!resolver.plan().blueprint.allowsNarrowerProviders) {
            throw NarrowerProviderErrors.notAllowed(failure);
        }
        return fromEntered(narrowest);
    }

    private @Nullable Object fromEntered(Node narrowest) {
        resolver.requireUsable();
        Instance wider = resolver.base().threads().innermostCreationWiderThan(narrowest.level);
        if (wider != null) {
            wider.noteOutOfReach(narrowest);
            throw NarrowerProviderErrors.whileBuilding(
                            narrowest.shortName(),
                            narrowest.scopeName(),
                            wider.node().shortName())
                    .at(wider.path(narrowest.toString()));
        }
        ScopeContainer entered = enteredFor(narrowest);
        ScopeContainer bound = boundFor(narrowest);
        if (bound != null) {
            try {
                return bound.evaluate(source);
            } catch (DIException e) {
                // A factory may turn out to need the request as well, and then its object belongs to the request.
                if (e.kind() != DIException.Kind.WRONG_SCOPE || entered == null) {
                    throw e;
                }
            }
        }
        if (entered == null) {
            throw NarrowerProviderErrors.noneEntered(narrowest.shortName(), narrowest.scopeName())
                    .at(resolver.path(narrowest.toString()));
        }
        return entered.evaluate(source);
    }

    /**
     * Returns the container that the thread has entered last, if that container has the targets and reaches the node.
     * Otherwise returns null.
     */
    private @Nullable ScopeContainer enteredFor(Node narrowest) {
        return ifSuitable(resolver.base().threads().entered(), narrowest);
    }

    /** Works like {@link #enteredFor} for the container of the thread's {@link LazyScopeBinding}. */
    private @Nullable ScopeContainer boundFor(Node narrowest) {
        ThreadContext threads = resolver.base().threads();
        LazyScopeBinding binding = threads.lazyScopeBinding();
        return binding == null ? null : ifSuitable(binding.forProvider(narrowest.level, threads.entered()), narrowest);
    }

    private @Nullable ScopeContainer ifSuitable(@Nullable ScopeContainer container, Node narrowest) {
        for (int i = 0; container != null && i < targets.size(); i++) {
            if (!container.plan().shares(targets.get(i), resolver.plan())) {
                return null;
            }
        }
        return container != null && reaches(container, narrowest) ? container : null;
    }

    @Override
    public String toString() {
        return "Provider of " + targetsOf(source);
    }
}
