package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one call of {@code verify()} has seen fail. A definition that has failed is not tried again: whatever needs it
 * gets the very same exception, which is how one fault is known among all that it brings down.
 */
final class Rehearsal {
    private final Thread verifying = Thread.currentThread();
    private final Map<Node, DIException> failed = new HashMap<>();

    /** For each fault, the step of its path at which the definition stands that is to blame. */
    private final IdentityHashMap<DIException, Integer> blamedSteps = new IdentityHashMap<>();

    private final IdentityHashMap<Throwable, Node> unsupplied = new IdentityHashMap<>();

    /** Those that have failed with a cycle since the last {@link #settle}. */
    private final List<Node> inCycles = new ArrayList<>();

    /** Others may be using the container meanwhile, and their builds are none of its business. */
    private boolean includes(Instance build) {
        Instance step = build;
        while (step != null && step.builder() != verifying) {
            step = step.waitingAsker();
        }
        return step != null;
    }

    synchronized void repeatFailure(Instance build) {
        DIException earlier = failed.get(build.node());
        if (earlier != null && includes(build)) {
            throw earlier;
        }
    }

    synchronized void noteFailure(Instance build, DIException fault) {
        // These two say more about who asked than about this definition.
        boolean dependsOnAsker = fault.kind() == DIException.Kind.TOO_DEEP
                || (fault.kind() == DIException.Kind.WRONG_SCOPE && build.node().isFloating());
        if (dependsOnAsker || !includes(build)) {
            return;
        }
        failed.put(build.node(), fault);
        build.producer.noteFailedInRehearsal();
        if (fault.kind() == DIException.Kind.CYCLE) {
            inCycles.add(build.node());
        }
        for (DIException single : fault.problems()) {
            blamedSteps.computeIfAbsent(single, unused -> blamedStep(build.path(), single));
        }
    }

    /** Returns -1 if the fault's path does not lead through the build, as that of a broken registry type does not. */
    private static int blamedStep(List<String> toBuild, DIException fault) {
        List<String> path = fault.path();
        if (path.size() < toBuild.size() || !path.subList(0, toBuild.size()).equals(toBuild)) {
            return -1;
        }
        int step = toBuild.size() - 1;
        return fault.kind() == DIException.Kind.CYCLE ? Math.min(step, path.indexOf(path.get(path.size() - 1))) : step;
    }

    synchronized void noteUnsupplied(Node supplied, DIException fault) {
        unsupplied.put(fault, supplied);
    }

    /** Ends one get, with what it threw. A cycle that some factory caught is no fault when it is entered elsewhere. */
    synchronized void settle(@Nullable DIException thrown) {
        for (Node node : inCycles) {
            if (failed.get(node) != thrown) {
                failed.remove(node);
            }
        }
        inCycles.clear();
    }

    /** Returns whether some definition is to blame for a fault, whoever asks for it. */
    synchronized boolean isKnown(DIException fault) {
        return blamedSteps.containsKey(fault);
    }

    synchronized boolean hasFailed(Node node) {
        return failed.containsKey(node);
    }

    /** Returns the supplied definition for want of which this was thrown, whatever factories wrapped it in. */
    synchronized @Nullable Node unsuppliedBehind(DIException fault) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable cause = fault; cause != null && seen.add(cause); cause = cause.getCause()) {
            if (unsupplied.containsKey(cause)) {
                return unsupplied.get(cause);
            }
        }
        return null;
    }

    /** Returns what tells a fault from all others. One that no build is to blame for is thrown anew each time. */
    synchronized Object identityOf(DIException fault) {
        return blamedSteps.getOrDefault(fault, 0) < 0 && fault.getCause() == null
                ? String.valueOf(fault.getMessage())
                : fault;
    }

    /** Returns the fault as it reads from the definition that is to blame. */
    synchronized DIException fromBlamed(DIException fault) {
        return Problem.startingAt(blamedSteps.getOrDefault(fault, 0), fault);
    }
}
