package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.diagnostics.ObservedDependencies;
import io.github.scopedi.internal.diagnostics.Verifier;
import io.github.scopedi.internal.diagnostics.VerifyRun;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives a {@link Verifier} its containers: the container that is being verified, and hidden containers below it. */
final class VerifiedContainers implements Verifier.Containers {
    private final ScopeContainer base;

    /** The container that is being verified, and then a hidden container for each narrower scope that is needed. */
    private final List<ScopeContainer> levels = new ArrayList<>();

    /**
     * For each owner, a hidden container of the same scope in which providers are called. The objects that the
     * providers create close with that container, and so do not stay in the owner.
     */
    private final Map<ScopeContainer, ScopeContainer> providerContainers = new LinkedHashMap<>();

    private VerifiedContainers(ScopeContainer base) {
        this.base = base;
        levels.add(base);
    }

    static void verify(ScopeContainer container) {
        SharedServices services = container.config.services;
        VerifiedContainers containers = new VerifiedContainers(container);
        VerifyRun run = new VerifyRun();
        List<DIException> problems = new ArrayList<>();
        services.verifyRuns.add(run);
        try {
            problems.addAll(new Verifier(container.plan(), containers, run, services.log).findProblems());
        } finally {
            services.verifyRuns.remove(run);
            containers.closeHidden(problems);
        }
        if (!problems.isEmpty()) {
            throw Problem.combine(problems);
        }
    }

    @Override
    public void create(Node node) {
        ScopeContainer container = containerFor(node);
        container.whileEntered(() -> container.fetch(node));
    }

    @Override
    public void callProvider(Node dependent, Node target) {
        NodeState state = base.stateOf(dependent);
        ScopeContainer owner = Creation.ownerOf(containerFor(dependent), state, null);
        ScopeContainer providerContainer = providerContainers.computeIfAbsent(
                owner, unused -> openBelow(owner, owner.config.forObjectsWithoutScope()));
        Instance caller = new Instance(state, providerContainer, null);
        caller.abandonIfUnfinished(); // a provider is called after its dependent has been created
        Creation.fetch(providerContainer, base.stateOf(target), caller);
    }

    @Override
    public ObservedDependencies observed(Node node) {
        return base.stateOf(node).observed;
    }

    @Override
    public boolean allowsNarrowerProviders(Node node) {
        return base.stateOf(node).plan.blueprint.allowsNarrowerProviders;
    }

    private ScopeContainer containerFor(Node node) {
        int level = node.isFloating() ? base.scopes().size() - 1 : node.level;
        int below = 0;
        while (!base.plan().blueprint.order.reaches(levels.get(below).config.level, level)) {
            if (++below == levels.size()) {
                ScopeContainer above = levels.get(below - 1);
                levels.add(openBelow(above, above.narrowerConfig()));
            }
        }
        return levels.get(below);
    }

    private static ScopeContainer openBelow(ScopeContainer parent, ScopeConfig config) {
        ScopeContainer opened = parent.openHidden(config);
        opened.allowUncommittedWork(); // verify() commits nothing, by design
        return opened;
    }

    private void closeHidden(List<DIException> problems) {
        List<ScopeContainer> hidden = new ArrayList<>(providerContainers.values());
        hidden.addAll(levels.subList(1, levels.size()));
        for (ScopeContainer container : hidden) {
            try {
                container.close();
            } catch (DIException e) {
                problems.addAll(e.problems());
            }
        }
    }
}
