package io.github.scopedi.internal.diagnostics;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.NarrowerProviderErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.support.Log;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Creates every object once and calls every provider, to find the faults that only running a factory can show. */
public final class Verifier {
    /** The containers in which the objects are created. */
    public interface Containers {
        /** Gets the object of a node from the widest container that can reach the node. */
        void create(Node node);

        /** Does what a provider of {@code target} would do if the object of {@code dependent} called it. */
        void callProvider(Node dependent, Node target);

        ObservedDependencies observed(Node node);

        boolean allowsNarrowerProviders(Node node);
    }

    private final Plan plan;
    private final Containers containers;
    private final VerifyRun run;
    private final Log log;
    private final Map<Object, DIException> faults = new LinkedHashMap<>();

    /** The names of the definitions that could not be checked, by the name of the supplied object that they need. */
    private final Map<String, Set<String>> skipped = new LinkedHashMap<>();

    /**
     * The failure of the first get that was too deep. Which gets are too deep depends on their order, so this failure
     * is reported only if {@link DepthCheck} finds no chain.
     */
    private @Nullable DIException firstTooDeep;

    public Verifier(Plan plan, Containers containers, VerifyRun run, Log log) {
        this.plan = plan;
        this.containers = containers;
        this.run = run;
        this.log = log;
    }

    public List<DIException> findProblems() {
        List<Node> nodes = plan.nodes();
        for (Node node : nodes) {
            if (node.canonical() == node && !(node.origin instanceof Origin.Supplied)) {
                attempt(node, () -> containers.create(node));
            }
        }
        for (Node node : nodes) {
            // If narrower providers are allowed, every object that a provider could return has been created above.
            if (!node.isFloating() && run.failureOf(node) == null && !containers.allowsNarrowerProviders(node)) {
                callProviders(node);
            }
        }
        if (!skipped.isEmpty()) {
            log.warn(() -> LifecycleErrors.skipped(skipped));
        }
        List<DIException> problems = new ArrayList<>(faults.values());
        List<DIException> tooDeep = new DepthCheck(containers::observed).findProblems(nodes);
        problems.addAll(tooDeep.isEmpty() && firstTooDeep != null ? List.of(firstTooDeep) : tooDeep);
        return problems;
    }

    /**
     * Calls every provider that a dependent was given. An object that a provider returns may have providers too. Those
     * count as the dependent's providers, so the loop goes on until no new provider appears.
     */
    private void callProviders(Node dependent) {
        ObservedDependencies observed = containers.observed(dependent);
        int called = 0;
        for (List<Node> more = observed.providedFrom(0); !more.isEmpty(); more = observed.providedFrom(called)) {
            called += more.size();
            for (Node target : more) {
                // A target that has a scope has been created already, so its provider is called only if the dependent
                // cannot reach that scope.
                if (target.canonical().isFloating()
                        || !plan.blueprint.order.reaches(dependent.level, target.effectiveLevel())) {
                    attempt(dependent, () -> callProvider(dependent, target));
                }
            }
        }
    }

    private void callProvider(Node dependent, Node target) {
        try {
            containers.callProvider(dependent, target);
        } catch (DIException e) {
            boolean isNarrower = e.kind() == DIException.Kind.WRONG_SCOPE && !run.isBlamed(e);
            throw isNarrower ? NarrowerProviderErrors.notAllowed(e) : e;
        }
    }

    private void attempt(Node node, Runnable get) {
        try {
            get.run();
            run.endGet(null);
        } catch (DIException e) {
            if (Thread.currentThread().isInterrupted()) {
                throw e;
            }
            run.endGet(e);
            e.problems().forEach(fault -> record(node, fault));
        }
    }

    private void record(Node node, DIException fault) {
        Node supplied = run.unsuppliedBehind(fault);
        if (supplied != null) {
            skipped.computeIfAbsent(supplied.toString(), unused -> new LinkedHashSet<>())
                    .add(node.toString());
        } else if (fault.kind() == DIException.Kind.TOO_DEEP && fault.path().size() > Node.MAX_DEPTH) {
            firstTooDeep = firstTooDeep != null ? firstTooDeep : fault;
        } else {
            faults.computeIfAbsent(run.identityOf(fault), unused -> run.fromBlamed(fault));
        }
    }
}
