package io.github.scopedi.test;

import io.github.scopedi.Scope;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;
import org.jspecify.annotations.Nullable;

/** Generates the graphs of definitions that {@link LifecyclePropertyTest} runs. The first value of each choice is the simplest. */
final class GeneratedGraphs {
    static final Scope TENANT = new Scope("tenant");

    private GeneratedGraphs() {}

    enum Style {
        SHARED,
        EAGER,
        UNSHARED,
        COMPONENT,
        /** The definition is an assisted factory, and each fetch creates a product with another object as its argument. */
        PRODUCT
    }

    /** The stage at which an object throws. */
    enum Fault {
        FACTORY,
        INIT,
        ON_INIT,
        CLOSE,
        ON_SUCCESS
    }

    /** What a factory passes to {@code manage} before it fetches its dependencies. */
    enum Manages {
        NOTHING,
        SIDE_RESOURCE,
        RESULT,
        RESULT_THROUGH_CONTAINER
    }

    /** What an {@code onSuccess} action does. A definition that has one also has an {@code onFailure} action. */
    enum OnSuccess {
        ABSENT,
        NOTHING,
        FETCHES_LATE,
        /** Another thread closes the container or its parent while the action runs. */
        MEETS_A_CLOSE
    }

    record Extras(Manages manages, boolean fetchesThroughContainer, OnSuccess onSuccess) {
        static final Extras NONE = new Extras(Manages.NOTHING, false, OnSuccess.ABSENT);
    }

    /**
     * One definition. Each of its needs, taken modulo its own position, is the position of an earlier definition. A graph
     * therefore has no cycle, but it may have scope mistakes.
     */
    record Shape(
            Style style,
            Scope scope,
            boolean closeable,
            List<Integer> needs,
            List<Integer> lateNeeds,
            @Nullable Fault fault,
            Extras extras) {
        /** A component has no factory, so it has no result to manage. */
        boolean managesResult() {
            return style != Style.COMPONENT
                    && (extras.manages() == Manages.RESULT || extras.manages() == Manages.RESULT_THROUGH_CONTAINER);
        }

        boolean fetchesThroughContainer() {
            return style != Style.COMPONENT && extras.fetchesThroughContainer();
        }

        /** A product has no definition of its own to carry actions. */
        boolean hasActions() {
            return style != Style.PRODUCT && extras.onSuccess() != OnSuccess.ABSENT;
        }

        boolean isShared() {
            return style != Style.UNSHARED && style != Style.PRODUCT;
        }
    }

    /** Factories and components in the three default scopes, which fetch through {@code deps} only. */
    static Arbitrary<List<Shape>> plain() {
        return graphs(
                Arbitraries.of(Style.SHARED, Style.EAGER, Style.UNSHARED, Style.COMPONENT),
                Arbitraries.of(Scope.APP, Scope.APP, Scope.REQUEST, Scope.REQUEST, Scope.SUB_REQUEST),
                Arbitraries.of(Fault.FACTORY, Fault.INIT, Fault.ON_INIT, Fault.CLOSE),
                Arbitraries.just(Extras.NONE));
    }

    /** Adds assisted factories, a lazy scope, {@code manage}, fetches through the container and success actions. */
    static Arbitrary<List<Shape>> full() {
        Arbitrary<Extras> extras = Combinators.combine(
                        Arbitraries.oneOf(Arbitraries.just(Manages.NOTHING), Arbitraries.of(Manages.class)),
                        Arbitraries.of(false, true),
                        Arbitraries.frequency(
                                Tuple.of(8, OnSuccess.ABSENT),
                                Tuple.of(6, OnSuccess.NOTHING),
                                Tuple.of(5, OnSuccess.FETCHES_LATE),
                                Tuple.of(1, OnSuccess.MEETS_A_CLOSE)))
                .as(Extras::new);
        return graphs(
                Arbitraries.frequency(
                        Tuple.of(4, Style.SHARED),
                        Tuple.of(1, Style.EAGER),
                        Tuple.of(2, Style.UNSHARED),
                        Tuple.of(1, Style.COMPONENT),
                        Tuple.of(2, Style.PRODUCT)),
                Arbitraries.frequency(
                        Tuple.of(4, Scope.APP),
                        Tuple.of(3, Scope.REQUEST),
                        Tuple.of(2, TENANT),
                        Tuple.of(1, Scope.SUB_REQUEST)),
                Arbitraries.of(Fault.class),
                extras);
    }

    private static Arbitrary<List<Shape>> graphs(
            Arbitrary<Style> styles, Arbitrary<Scope> scopes, Arbitrary<Fault> faults, Arbitrary<Extras> extras) {
        Arbitrary<List<Integer>> needs =
                Arbitraries.integers().between(0, 1000).list().ofMaxSize(3);
        return Combinators.combine(
                        styles, scopes, Arbitraries.of(true, false), needs, needs, faults.injectNull(0.9), extras)
                .as(Shape::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(14);
    }
}
