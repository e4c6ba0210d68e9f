package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.NarrowerProviderErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A provider. It asks whoever it was given to; or, where that cannot reach the object and narrower providers are allowed,
 * the container that the calling thread has entered.
 *
 * <p>That an unshared lambda needs a narrower object shows only when it runs. So the first get tries it with the holder,
 * and what that teaches is only ever a shortcut to the entered container, never a reason to refuse.
 */
final class Deferral implements Provider<Object> {
    private final Resolving holder;
    private final Source source;

    /** What a get fetches; nothing unless narrower providers are allowed. */
    private final List<Node> targets;

    /** The narrowest node that they declare, if the holder cannot reach it. */
    private final @Nullable Node beyond;

    Deferral(Resolving holder, Source source) {
        this.holder = holder;
        this.source = source;
        this.targets = holder.plan().blueprint.allowsNarrowerProviders ? targetsOf(source) : List.of();
        Node narrowest = null;
        for (int i = 0; i < targets.size(); i++) {
            narrowest = narrower(narrowest, targets.get(i).narrowest());
        }
        this.beyond = narrowest;
    }

    private static List<Node> targetsOf(Source source) {
        List<Node> direct = new ArrayList<>(1);
        source.addNodes(direct, new ArrayList<>(1));
        return direct;
    }

    private @Nullable Node narrower(@Nullable Node known, @Nullable Node other) {
        return other != null && !reaches(holder, other) && (known == null || other.level > known.level) ? other : known;
    }

    private static boolean reaches(Resolving asker, Node node) {
        return asker.plan().blueprint.order.reaches(asker.reach(), node.level);
    }

    @Override
    public Object get() {
        if (beyond != null) {
            return fromEntered(beyond);
        }
        Node learnt = learnt(targets);
        if (learnt != null && enteredFor(learnt) != null && holder.entries().buildShortOf(learnt.level) == null) {
            return fromEntered(learnt);
        }
        try {
            return requireNonNull(holder.evaluate(source));
        } catch (DIException e) {
            return afterFailure(e);
        }
    }

    /** Returns the narrowest node that has been out of the reach of these, and is out of the holder's. */
    private @Nullable Node learnt(List<Node> nodes) {
        Node narrowest = null;
        for (int i = 0; i < nodes.size(); i++) {
            narrowest = narrower(
                    narrowest, holder.producerOf(nodes.get(i).canonical()).outOfReach());
        }
        return narrowest;
    }

    private Object afterFailure(DIException failure) {
        List<Node> all = failure.kind() == DIException.Kind.WRONG_SCOPE ? targetsOf(source) : List.of();
        Node narrowest = learnt(all);
        for (Node target : all) {
            narrowest = narrower(narrowest, target.narrowest());
        }
        if (narrowest == null) {
            throw failure;
        }
        if (!holder.plan().blueprint.allowsNarrowerProviders) {
            throw NarrowerProviderErrors.notAllowed(failure);
        }
        return fromEntered(narrowest);
    }

    private Object fromEntered(Node narrowest) {
        holder.requireUsable();
        Instance building = holder.entries().buildShortOf(narrowest.level);
        if (building != null) {
            building.noteOutOfReach(narrowest);
            throw NarrowerProviderErrors.whileBuilding(
                            narrowest.shortName(),
                            narrowest.scopeName(),
                            building.node().shortName())
                    .at(building.path(narrowest.toString()));
        }
        Resolving entered = enteredFor(narrowest);
        if (entered == null) {
            throw NarrowerProviderErrors.noneEntered(narrowest.shortName(), narrowest.scopeName())
                    .at(holder.path(narrowest.toString()));
        }
        return requireNonNull(entered.evaluate(source));
    }

    /** Returns the container that the thread has entered last, if that one has the targets and can reach this node. */
    private @Nullable Resolving enteredFor(Node narrowest) {
        Resolving entered = holder.entries().entered();
        for (int i = 0; entered != null && i < targets.size(); i++) {
            entered = entered.plan().shares(targets.get(i), holder.plan()) ? entered : null;
        }
        return entered != null && reaches(entered, narrowest) ? entered : null;
    }

    @Override
    public String toString() {
        return "Provider of " + targetsOf(source);
    }
}
