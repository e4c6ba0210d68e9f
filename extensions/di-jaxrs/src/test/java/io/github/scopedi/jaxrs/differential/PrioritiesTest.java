package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;

import io.github.scopedi.RequestScoped;
import jakarta.annotation.Priority;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import org.junit.jupiter.api.Test;

/** {@code @Priority} orders providers, also among those that the container does not create. */
@Differential
@Deploys(Trail.Echo.class)
class PrioritiesTest {
    /** Adds its class's name to the requests and responses below one path. */
    public abstract static class Step implements ContainerRequestFilter, ContainerResponseFilter {
        private final String prefix;

        Step(String prefix) {
            this.prefix = prefix;
        }

        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow(prefix, request, getClass().getSimpleName());
        }

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            if (Trail.isBelow(prefix, request)) {
                Trail.add(response, getClass().getSimpleName());
            }
        }
    }

    @Priority(Priorities.AUTHENTICATION)
    public static class Early extends Step {
        public Early() {
            super("usual");
        }
    }

    public static class Unmarked extends Step {
        public Unmarked() {
            super("usual");
        }
    }

    @Priority(Priorities.USER + 1)
    public static class Late extends Step {
        public Late() {
            super("usual");
        }
    }

    @Priority(Priorities.USER - 1)
    public static class Foreign extends Step {
        public Foreign() {
            super("usual");
        }
    }

    @Test
    @Deploys(
            value = {Late.class, Unmarked.class, Early.class},
            foreign = Foreign.class)
    void requestFiltersRunInAscendingOrderAndResponseFiltersInDescendingOrder(Site site) {
        site.get("/usual")
                .is(200, "[Early, Foreign, Unmarked, Late]")
                .hasHeader("Trail", "Late,Unmarked,Foreign,Early");
    }

    @Priority(0)
    public static class Zero extends Step {
        public Zero() {
            super("zero");
        }
    }

    @Priority(1)
    public static class One extends Step {
        public One() {
            super("zero");
        }
    }

    @Test
    @Deploys({One.class, Zero.class})
    void priorityZeroComesBeforePriorityOne(Site site) {
        site.get("/zero").is(200, "[Zero, One]").hasHeader("Trail", "One,Zero");
    }

    @Priority(-100)
    public static class MinusHundred extends Step {
        public MinusHundred() {
            super("negative");
        }
    }

    @Priority(-2)
    public static class MinusTwo extends Step {
        public MinusTwo() {
            super("negative");
        }
    }

    @Priority(2)
    public static class Two extends Step {
        public Two() {
            super("negative");
        }
    }

    @Test
    @Deploys({Two.class, MinusTwo.class, MinusHundred.class})
    void negativePrioritiesComeFirst(Site site) {
        site.get("/negative").is(200, "[MinusHundred, MinusTwo, Two]").hasHeader("Trail", "Two,MinusTwo,MinusHundred");
    }

    /** Parts of Jersey use -1 for "no priority". */
    @Priority(-1)
    public static class MinusOne extends Step {
        public MinusOne() {
            super("minus-one");
        }
    }

    @Priority(3)
    public static class Three extends Step {
        public Three() {
            super("minus-one");
        }
    }

    @Test
    @Deploys({Three.class, MinusOne.class})
    void priorityMinusOneIsAnOrdinaryPriority(Site site) {
        site.get("/minus-one").is(200, "[MinusOne, Three]");
    }

    @Priority(10)
    public static class Parent extends Step {
        public Parent() {
            super("inherited");
        }
    }

    public static class Child extends Parent {}

    @Priority(20)
    public static class Twenty extends Step {
        public Twenty() {
            super("inherited");
        }
    }

    @Test
    @Deploys({Twenty.class, Child.class})
    void aSubclassDoesNotInheritAPriority(Site site) {
        site.get("/inherited").is(200, "[Twenty, Child]");
    }

    @PreMatching
    @Priority(0)
    public static class EarlyZero extends Step {
        public EarlyZero() {
            super("pre");
        }
    }

    @PreMatching
    @Priority(-5)
    public static class EarlyNegative extends Step {
        public EarlyNegative() {
            super("pre");
        }
    }

    @PreMatching
    @Priority(5)
    public static class EarlyFive extends Step {
        public EarlyFive() {
            super("pre");
        }
    }

    @Test
    @Deploys({EarlyFive.class, EarlyZero.class, EarlyNegative.class})
    void preMatchingFiltersAreOrderedAmongThemselves(Site site) {
        site.get("/pre").is(200, "[EarlyNegative, EarlyZero, EarlyFive]");
    }

    @RequestScoped
    @Priority(0)
    public static class Scoped extends Step {
        public Scoped() {
            super("scoped");
        }
    }

    @Priority(4)
    public static class Four extends Step {
        public Four() {
            super("scoped");
        }
    }

    @Test
    @Deploys(
            value = {Four.class, Scoped.class},
            refusedBy = JERSEY)
    void aRequestScopedFilterKeepsItsPriority(Site site) {
        site.get("/scoped").is(200, "[Scoped, Four]").hasHeader("Trail", "Four,Scoped");
    }
}
