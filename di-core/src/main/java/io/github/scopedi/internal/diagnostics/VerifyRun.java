package io.github.scopedi.internal.diagnostics;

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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The failures that one call of {@code verify()} has seen. A definition that has failed is not tried again. Whatever needs
 * that definition gets the very same exception, and so one fault is reported once, however many objects it brings down.
 */
public final class VerifyRun {
    private final Thread thread = Thread.currentThread();
    private final Map<Node, DIException> failed = new HashMap<>();

    /** For each fault, the index in its path of the definition that is to blame. */
    private final IdentityHashMap<DIException, Integer> blamedSteps = new IdentityHashMap<>();

    private final IdentityHashMap<Throwable, Node> unsupplied = new IdentityHashMap<>();

    /** The nodes that have failed with a cycle since the last call of {@link #endGet}. */
    private final List<Node> inCycles = new ArrayList<>();

    /** Returns the thread that called {@code verify()}. */
    public Thread thread() {
        return thread;
    }

    /** Returns the exception with which a node has failed in this run, or null. */
    public synchronized @Nullable DIException failureOf(Node node) {
        return failed.get(node);
    }

    /**
     * Notes that the creation of a node has failed.
     *
     * @param path gives the definitions that led to the node, and the node itself
     */
    public synchronized void noteFailure(Node node, Supplier<List<String>> path, DIException fault) {
        // These two faults depend on the dependent object, so the definition may well work for another.
        if (fault.kind() == DIException.Kind.TOO_DEEP
                || (fault.kind() == DIException.Kind.WRONG_SCOPE && node.isFloating())) {
            return;
        }
        failed.put(node, fault);
        if (fault.kind() == DIException.Kind.CYCLE) {
            inCycles.add(node);
        }
        for (DIException single : fault.problems()) {
            blamedSteps.computeIfAbsent(single, unused -> blamedStep(path.get(), single));
        }
    }

    /** Returns -1 if the fault's path does not lead through the failed node, as with a broken registry type. */
    private static int blamedStep(List<String> toNode, DIException fault) {
        List<String> path = fault.path();
        if (path.size() < toNode.size() || !path.subList(0, toNode.size()).equals(toNode)) {
            return -1;
        }
        int step = toNode.size() - 1;
        return fault.kind() == DIException.Kind.CYCLE ? Math.min(step, path.indexOf(path.get(path.size() - 1))) : step;
    }

    /** Notes the exception that was thrown because a supplied definition had no object. */
    public synchronized void noteUnsupplied(Node supplied, DIException fault) {
        unsupplied.put(fault, supplied);
    }

    /** Ends one get, given what the get threw. A cycle that a factory caught is no fault when it is entered elsewhere. */
    synchronized void endGet(@Nullable DIException thrown) {
        for (Node node : inCycles) {
            if (failed.get(node) != thrown) {
                failed.remove(node);
            }
        }
        inCycles.clear();
    }

    /** Returns whether some definition is to blame for a fault, whichever object asks for that definition. */
    synchronized boolean isBlamed(DIException fault) {
        return blamedSteps.containsKey(fault);
    }

    /** Returns the supplied definition whose missing object caused a fault, however the factories have wrapped it. */
    synchronized @Nullable Node unsuppliedBehind(DIException fault) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable cause = fault; cause != null && seen.add(cause); cause = cause.getCause()) {
            if (unsupplied.containsKey(cause)) {
                return unsupplied.get(cause);
            }
        }
        return null;
    }

    /** Returns a key that tells a fault from all others. A fault that no creation is to blame for is new each time. */
    synchronized Object identityOf(DIException fault) {
        return blamedSteps.getOrDefault(fault, 0) < 0 && fault.getCause() == null
                ? String.valueOf(fault.getMessage())
                : fault;
    }

    /** Returns the fault with a path that starts at the definition that is to blame. */
    synchronized DIException fromBlamed(DIException fault) {
        return Problem.startingAt(blamedSteps.getOrDefault(fault, 0), fault);
    }
}
