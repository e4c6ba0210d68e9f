package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.NarrowerProviderErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes every object once, and uses every provider, to find the faults that only running a lambda can show. */
final class Verifier {
    private final Maker base;
    private final ScopeOrder order;
    private final Rehearsal rehearsal = new Rehearsal();

    /** The container that is verified, and then a hidden one for each narrower scope that is needed. */
    private final List<Maker> levels = new ArrayList<>();

    /** For each container, one beside it in which to try providers, so that what they make can be closed again. */
    private final Map<Maker, Maker> scratches = new LinkedHashMap<>();

    private final Map<Object, DIException> faults = new LinkedHashMap<>();

    Verifier(Maker base) {
        this.base = base;
        this.order = base.tier.plan.blueprint.order;
        levels.add(base);
    }

    void run() {
        List<Node> nodes = base.tier.plan.nodes();
        base.tier.family.begin(rehearsal);
        try {
            for (Node node : nodes) {
                if (node.canonical() == node && !(node.origin instanceof Origin.Supplied)) {
                    Maker container = containerFor(node);
                    container.whileEntered(() -> attempt(node, () -> container.fetch(node)));
                }
            }
            for (Node node : nodes) {
                // Where narrower providers are allowed, all that one could give has been made.
                if (!node.isFloating()
                        && !rehearsal.hasFailed(node)
                        && !base.producerOf(node).plan.blueprint.allowsNarrowerProviders) {
                    tryProviders(base.producerOf(node));
                }
            }
        } finally {
            base.tier.family.end(rehearsal);
            scratches.values().forEach(this::close);
            levels.stream().skip(1).limit(1).forEach(this::close);
        }
        if (!faults.isEmpty()) {
            throw Problem.combine(List.copyOf(faults.values()));
        }
    }

    private Maker containerFor(Node node) {
        int level = node.isFloating() ? base.tier.plan.blueprint.scopes.size() - 1 : node.level;
        int below = 0;
        while (!order.reaches(levels.get(below).tier.level, level)) {
            if (++below == levels.size()) {
                levels.add(levels.get(below - 1).open(true));
            }
        }
        return levels.get(below);
    }

    /** What a provider gives may take providers in its turn, and those count as the holder's too. */
    private void tryProviders(Producer holder) {
        int tried = 0;
        for (List<Producer> more = holder.provided.from(0); !more.isEmpty(); more = holder.provided.from(tried)) {
            tried += more.size();
            Maker owner = requireNonNull(containerFor(holder.node).ownerFor(holder, null));
            for (Producer target : more) {
                // One that has a scope has been made already, and it only matters whether the holder can reach it.
                if (target.node.canonical().isFloating()
                        || !order.reaches(holder.node.level, target.node.effectiveLevel())) {
                    tryProvider(holder, target, owner);
                }
            }
        }
    }

    private void tryProvider(Producer holder, Producer target, Maker owner) {
        Maker scratch = scratches.computeIfAbsent(
                owner, unused -> owner.adopt(owner.below(owner.tier.forFloatingObjects(), true)));
        Deps standIn = new Deps(holder, scratch, null);
        standIn.abandon();
        attempt(holder.node, () -> {
            try {
                scratch.fetch(target, standIn);
            } catch (DIException e) {
                boolean outlived = e.kind() == DIException.Kind.WRONG_SCOPE && !rehearsal.isKnown(e);
                throw outlived ? NarrowerProviderErrors.notAllowed(e) : e;
            }
        });
    }

    private void attempt(Node node, Runnable get) {
        try {
            get.run();
            rehearsal.settle(null);
        } catch (DIException e) {
            if (Thread.currentThread().isInterrupted()) {
                throw e;
            }
            rehearsal.settle(e);
            for (DIException fault : e.problems()) {
                Node supplied = rehearsal.unsuppliedBehind(fault);
                if (supplied != null) {
                    base.tier.family.log.info(() -> LifecycleErrors.skipped(node.toString(), supplied.toString()));
                } else {
                    faults.computeIfAbsent(rehearsal.identityOf(fault), unused -> rehearsal.fromBlamed(fault));
                }
            }
        }
    }

    private void close(Maker hidden) {
        try {
            hidden.container().close();
        } catch (DIException e) {
            e.problems().forEach(fault -> faults.put(fault, fault));
        }
    }
}
