package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.MonitoringTexts;
import io.github.scopedi.internal.errors.SpiErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.support.Log;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.spi.LateSupplier;
import io.github.scopedi.spi.Participant;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Implements the parts of {@code io.github.scopedi.spi} that need this package's classes. The SPI documents the
 * contracts.
 */
public final class SpiSupport {
    private SpiSupport() {}

    /** Returns the container itself, or the container behind an application's wrapper. */
    static ScopeContainer unwrap(Container container) {
        if (requireNonNull(container, "container").container() instanceof ScopeContainer real) {
            return real;
        }
        throw SpiErrors.foreignContainer(Types.name(container.getClass())).exception();
    }

    public static Plan planOf(Container container) {
        return unwrap(container).plan();
    }

    public static boolean reaches(Container container, Scope scope) {
        ScopeContainer real = unwrap(container);
        int level = real.scopes().indexOf(scope);
        return level >= 0 && real.plan().blueprint.order.reaches(real.reach(), level);
    }

    public static void standAlone(Container request) {
        LazyScopes.standAlone(unwrap(request));
    }

    public static void allowUncommittedWork(Container container) {
        unwrap(container).allowUncommittedWork();
    }

    public static void enlist(Resolver deps, Participant participant) throws Exception {
        Participants.enlist(unwrap(deps.container()), deps, participant);
    }

    public static void markIfCommitted(Container container, Throwable failure) {
        Completion completion = Completion.of(unwrap(container));
        if (completion != null) {
            completion.markIfCommitted(failure);
        }
    }

    public static Supplier<Optional<Container>> currentRequest(Container application) {
        ThreadContext threads = unwrap(application).threads();
        threads.trackRequests();
        return () -> Optional.ofNullable(threads.currentRequest());
    }

    public static void holding(Container container, String name) {
        ScopeContainer real = unwrap(container);
        Listeners listeners = real.listeners();
        if (listeners != null) {
            listeners.holding(real, name);
        }
    }

    public static void released(Container container, String name) {
        ScopeContainer real = unwrap(container);
        Listeners listeners = real.listeners();
        if (listeners != null) {
            listeners.released(real, name);
        }
    }

    public static void followRequests(Container application, Supplier<@Nullable Container> request) {
        unwrap(application).threads().followRequests(request);
    }

    public static void warn(Container container, String message) {
        unwrap(container).log().warn(() -> message);
    }

    public static Container openWithLateSupply(
            Container parent, LateSupplier supplier, Consumer<? super Container> setup) {
        if (parent instanceof ScopeContainer container) {
            return container.openSubContainer(supplier, setup);
        }
        return parent.subContainer(new EarlySupply(supplier, setup));
    }

    /**
     * The setup of a container that is opened through an application's wrapper of {@link Container}. The wrapper must
     * see the call, but its {@code subContainer} method has no parameter for a {@link LateSupplier}. So the objects are
     * supplied at once, and the real container takes only its label from the supplier.
     */
    record EarlySupply(LateSupplier supplier, Consumer<? super Container> setup) implements Consumer<Container> {
        LateSupplier labelOnly() {
            return new LabelOnly(supplier::label);
        }

        @Override
        @SuppressWarnings("unchecked") // supply checks the object's type
        public void accept(Container sub) {
            setup.accept(sub);
            for (Def<?> definition : sub.definitions()) {
                Object object = supplier.supply(definition);
                if (object != null) {
                    sub.supply((Def<Object>) definition, object);
                }
            }
        }
    }

    static LateSupplier labelOnly(String label) {
        return new LabelOnly(() -> label);
    }

    /** Gives a container its label, and supplies no object. */
    private record LabelOnly(Supplier<@Nullable String> text) implements LateSupplier {
        @Override
        public @Nullable Object supply(Def<?> definition) {
            return null;
        }

        @Override
        public @Nullable String label() {
            return text.get();
        }
    }

    /**
     * Returns the supplier's label. If the supplier throws, this method logs a warning and returns null, because one
     * integration's label must not stop the monitor from reporting all other containers.
     */
    static @Nullable String askLabel(LateSupplier supplier, Log log) {
        try {
            return supplier.label();
        } catch (RuntimeException | Error e) {
            log.warn(() -> MonitoringTexts.labelThrew(Types.name(supplier.getClass())), e);
            return null;
        }
    }

    /** Asks a late supplier for the object of a supplied node, and checks the object's type. */
    static @Nullable Object ask(LateSupplier supplier, Node node) {
        Object object = supplier.supply(node.definition());
        if (object != null && !node.declaredClass.isInstance(object)) {
            throw LookupErrors.wrongSuppliedObject(
                            node.shortName(), Types.name(object.getClass()), Types.name(node.declaredClass))
                    .at(node.toString());
        }
        return object;
    }
}
