package io.github.scopedi.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Races that must not separate a listener's events from their partners, or change their order. */
public final class ListenerRaces {
    private static final Def<AutoCloseable> RESOURCE =
            Def.<AutoCloseable>of(deps -> new Resource()).named("resource").in(Scope.REQUEST);

    private ListenerRaces() {}

    private static final class Resource implements AutoCloseable {
        @Override
        public void close() {}
    }

    /** Notes the events of one request, and of its sub-containers. */
    static final class Story implements ContainerListener {
        private final List<String> events = new ArrayList<>();

        final Container request =
                Container.builder().add(RESOURCE).listen(this).build().subContainer();

        private synchronized void note(String event) {
            events.add(event);
        }

        synchronized String told() {
            return events.isEmpty() ? "nothing" : String.join(" ", events);
        }

        @Override
        public void opened(Container container) {
            if (container.scope().equals(Scope.SUB_REQUEST)) {
                note("sub-opened");
            }
        }

        @Override
        public void holding(Container owner, String name) {
            note("holding");
        }

        @Override
        public void released(Container owner, String name) {
            note("released");
        }

        @Override
        public void closed(Container container, ContainerListener.Outcome outcome) {
            note(container.scope().equals(Scope.SUB_REQUEST) ? "sub-closed" : "closed");
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "sub-opened sub-closed closed", expect = ACCEPTABLE, desc = "The closing thread found it.")
    @Outcome(id = "closed", expect = ACCEPTABLE, desc = "The sub-container was refused.")
    public static class OpenAgainstClose {
        private final Story story = new Story();

        @Actor
        public void open() {
            Subject.outcome(() -> story.request.subContainer().close());
        }

        @Actor
        public void close() {
            story.request.close();
        }

        @Arbiter
        public void tell(L_Result result) {
            result.r1 = story.told();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "holding released closed", expect = ACCEPTABLE, desc = "The resource was closed in time.")
    @Outcome(id = "closed", expect = ACCEPTABLE, desc = "The factory never ran.")
    @Outcome(
            id = {"holding closed released", "closed holding released"},
            expect = ACCEPTABLE,
            desc = "The creating thread closed the resource itself.")
    public static class CreateAgainstClose {
        private final Story story = new Story();

        @Actor
        public void create() {
            Subject.outcome(() -> story.request.get(RESOURCE));
        }

        @Actor
        public void close() {
            story.request.close();
        }

        @Arbiter
        public void tell(L_Result result) {
            result.r1 = story.told();
        }
    }
}
