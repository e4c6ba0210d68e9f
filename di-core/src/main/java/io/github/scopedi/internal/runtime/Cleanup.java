package io.github.scopedi.internal.runtime;

import io.github.scopedi.Action;
import io.github.scopedi.FailureAction;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a container has to do for one object as it closes, and a cell of its list of those, newest first. */
final class Cleanup {
    /** What there is to do beside the definition's {@code onSuccess} or {@code onFailure} actions. */
    enum Duty {
        /** It is closed as its definition says. */
        CLOSE,
        /** It was given to {@code manage}, so it is closed, but no definition's actions apply. */
        CLOSE_RESOURCE,
        /** Another definition of this container closes it soon, so this one must stop handing it out. */
        WITHDRAW,
        /** Nothing, but it is listed, so that nobody else takes it over. */
        NONE
    }

    /** Null for a resource that was given to the container itself, so that no definition has to do with it. */
    final @Nullable Instance instance;

    final Object object;
    final Duty duty;

    /** The last step of closing: {@code closeWith}, {@code close()} or an executor's shutdown. */
    private final @Nullable Action<Object> closer;

    private @Nullable Cleanup older;

    Cleanup(@Nullable Instance instance, Object object, Duty duty, @Nullable Action<Object> closer) {
        this.instance = instance;
        this.object = object;
        this.duty = duty;
        this.closer = closer;
    }

    boolean closes() {
        return duty == Duty.CLOSE || duty == Duty.CLOSE_RESOURCE;
    }

    @Nullable
    Cleanup older() {
        return older;
    }

    /** Only before it is in a list. */
    void follow(@Nullable Cleanup newest) {
        older = newest;
    }

    /**
     * Runs every step, whatever the others throw.
     *
     * @param cause what the container failed with, if it did
     * @return {@code earlier} with this object's failures added; null while there are none
     */
    @Nullable
    Failures run(@Nullable Throwable cause, @Nullable Failures earlier) {
        Failures failures = earlier;
        Producer producer = producer();
        if (producer != null && cause != null) {
            for (FailureAction<Object> action : producer.node.hooks.onFailure) {
                failures = attempt(target -> action.run(target, cause), failures);
            }
        }
        Recipe recipe = producer == null || duty != Duty.CLOSE ? null : producer.callbacksOf(object);
        for (int i = 0; recipe != null && i < recipe.preDestroy().size(); i++) {
            failures = attempt(recipe.preDestroy().get(i)::invoke, failures);
        }
        return closer == null ? failures : attempt(closer::run, failures);
    }

    List<Action<Object>> onSuccess() {
        Producer producer = producer();
        return producer == null ? List.of() : producer.node.hooks.onSuccess;
    }

    private @Nullable Producer producer() {
        return instance == null || duty == Duty.CLOSE_RESOURCE ? null : instance.producer;
    }

    /** One call to the application's code. */
    private interface Step {
        void run(Object object) throws Throwable;
    }

    private @Nullable Failures attempt(Step step, @Nullable Failures failures) {
        boolean interrupted = Thread.interrupted();
        try {
            step.run(object);
            return failures;
        } catch (Throwable thrown) {
            interrupted |= thrown instanceof InterruptedException;
            return Failures.add(failures, this::toString, thrown);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public String toString() {
        Producer producer = producer();
        return producer != null ? producer.node.toString() : Types.name(object.getClass());
    }
}
