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
 * The failures that one call of {@code verify()} has seen. A definition that has failed is not tried again. Every
 * object that needs that definition gets the identical exception, so a fault is reported once, however many objects
 * fail because of it.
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
        // These two faults depend on the dependent object, so the definition may well work for another dependent.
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

    /**
     * Returns the index in the fault's path of the definition that is to blame. Returns -1 if the path does not lead
     * through the failed node, as with a broken registry type.
     */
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

    /**
     * Ends one get, which has thrown the given exception or nothing. If a factory has caught a {@code CYCLE} during the
     * get, the nodes on that cycle no longer count as failed, because they may work when a get starts from another
     * node.
     */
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

    /**
     * Returns the supplied definition whose missing object caused a fault, or null if there is none. The causes are
     * searched too, because a factory may have wrapped the exception.
     */
    synchronized @Nullable Node unsuppliedBehind(DIException fault) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable cause = fault; cause != null && seen.add(cause); cause = cause.getCause()) {
            if (unsupplied.containsKey(cause)) {
                return unsupplied.get(cause);
            }
        }
        return null;
    }

    /**
     * Returns a key that is equal for two reports of the same fault. Usually the key is the exception itself. But if no
     * creation is to blame, each get throws a new exception, so the key is the message, unless the exception has a
     * cause.
     */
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
