package io.github.scopedi.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.scopedi.Container;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** One thread closes a container while another uses or closes it. */
public final class ClosingRaces {
    private ClosingRaces() {}

    /** The results: what the get gave, how many were closed as close returned, and the counts at the end. */
    @JCStressTest
    @State
    @Outcome(id = "ok, 1, made 1 closed 1", expect = ACCEPTABLE, desc = "Handed out, and closed before close returned.")
    @Outcome(id = "CLOSED, 0, made 0 closed 0", expect = ACCEPTABLE, desc = "Never made.")
    @Outcome(
            id = "CLOSED, [01], made 1 closed 1",
            expect = ACCEPTABLE,
            desc = "Finished late, and closed by its builder.")
    public static class GetAgainstClose {
        private final Subject subject = new Subject();

        @Actor
        public void get(LLL_Result result) {
            result.r1 = Subject.outcome(() -> subject.container.get(Subject.PART));
        }

        @Actor
        public void close(LLL_Result result) {
            subject.container.close();
            result.r2 = subject.closed.get();
        }

        @Arbiter
        public void end(LLL_Result result) {
            result.r3 = subject.counts();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "ok, 1, made 1 closed 1", expect = ACCEPTABLE, desc = "Taken on, and closed before close returned.")
    @Outcome(id = "CLOSED, [01], made 1 closed 1", expect = ACCEPTABLE, desc = "Refused, and closed at once.")
    public static class ManageAgainstClose {
        private final Subject subject = new Subject();
        private final Subject.Part part = new Subject.Part(subject);

        @Actor
        public void manage(LLL_Result result) {
            result.r1 = Subject.outcome(() -> subject.container.manage(part));
        }

        @Actor
        public void close(LLL_Result result) {
            subject.container.close();
            result.r2 = subject.closed.get();
        }

        @Arbiter
        public void end(LLL_Result result) {
            result.r3 = subject.counts();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "ok, 0", expect = ACCEPTABLE, desc = "Opened, and closed with its parent.")
    @Outcome(id = "CLOSED, 0", expect = ACCEPTABLE, desc = "Refused.")
    public static class SubContainerAgainstClose {
        private final Subject subject = new Subject();

        @Actor
        public void open(LL_Result result) {
            result.r1 = Subject.outcome(subject.container::subContainer);
        }

        @Actor
        public void close() {
            subject.container.close();
        }

        @Arbiter
        public void end(LL_Result result) {
            result.r2 = subject.container.openSubContainers();
        }
    }

    /** The results: what opening gave, and whether the parent was closed while the sub-container was still wanted. */
    @JCStressTest
    @State
    @Outcome(id = "ok, false", expect = ACCEPTABLE, desc = "Opened, and holds its parent open.")
    @Outcome(id = "CLOSED, true", expect = ACCEPTABLE, desc = "Refused.")
    public static class FirstSubContainerAgainstSoftDelete {
        private final Subject subject = new Subject();

        @Actor
        public void open(LL_Result result) {
            result.r1 = Subject.outcome(subject.container::subContainer);
        }

        @Actor
        public void delete() {
            subject.container.delete();
        }

        @Arbiter
        public void end(LL_Result result) {
            result.r2 = subject.container.isClosed();
            subject.container.close();
        }
    }

    /** A request with a part, and a sub-container whose object uses that part. */
    private static Container subContainerInUse(Subject subject) {
        Container sub = subject.container.subContainer();
        sub.get(Subject.USER);
        return sub;
    }

    @JCStressTest
    @State
    @Outcome(id = "true, made 1 closed 1", expect = ACCEPTABLE, desc = "One of the two closed the parent, and last.")
    public static class SoftDeleteAgainstLastClose {
        private final Subject subject = new Subject();
        private final Container sub = subContainerInUse(subject);

        @Actor
        public void delete() {
            subject.container.delete();
        }

        @Actor
        public void closeSub() {
            sub.close();
        }

        @Arbiter
        public void end(LL_Result result) {
            result.r1 = subject.closedInOrder;
            result.r2 = subject.counts();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true, made 1 closed 1", expect = ACCEPTABLE, desc = "The parent's objects closed last.")
    public static class CloseAgainstSubContainersClose {
        private final Subject subject = new Subject();
        private final Container sub = subContainerInUse(subject);

        @Actor
        public void close(LL_Result result) {
            result.r2 = subject.closeAndCount();
            result.r1 = subject.closedInOrder;
        }

        @Actor
        public void closeSub() {
            sub.close();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "made 1 closed 1", expect = ACCEPTABLE, desc = "Closed once.")
    public static class TwoCloses {
        private final Subject subject = new Subject();
        private final Subject.Part part = subject.container.get(Subject.PART);

        @Actor
        public void first() {
            subject.container.close();
        }

        @Actor
        public void second() {
            subject.container.delete();
        }

        @Arbiter
        public void end(L_Result result) {
            result.r1 = part.subject.counts();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true, made 1 closed 1, true", expect = ACCEPTABLE, desc = "The last to go closed the parent.")
    public static class TwoClosersCloseTheirParent {
        private final Subject subject = new Subject();
        private final Container first = closingItsParent();
        private final Container second = closingItsParent();

        private Container closingItsParent() {
            Container sub = subContainerInUse(subject);
            sub.manage(subject.container);
            return sub;
        }

        @Actor
        public void first() {
            HangAlarm.around(() -> Subject.outcome(first::close));
        }

        @Actor
        public void second() {
            HangAlarm.around(() -> Subject.outcome(second::close));
        }

        @Arbiter
        public void end(LLL_Result result) {
            result.r1 = subject.closedInOrder;
            result.r2 = subject.counts();
            result.r3 = subject.container.openSubContainers() == 0;
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "(ok|CLOSED), made 1 closed 1", expect = ACCEPTABLE, desc = "Closed by its first owner alone.")
    public static class PassingOnAgainstClose {
        private final Subject subject = new Subject();
        private final Subject.Part part = subject.container.get(Subject.PART);

        @Actor
        public void get(LL_Result result) {
            result.r1 = Subject.outcome(() -> subject.container.get(Subject.PASSING_ON));
        }

        @Actor
        public void close() {
            subject.container.close();
        }

        @Arbiter
        public void end(LL_Result result) {
            result.r2 = part.subject.counts();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "(ok|CLOSED), made 1 closed 1", expect = ACCEPTABLE, desc = "One of the two threads closed it.")
    @Outcome(id = "CLOSED, made 0 closed 0", expect = ACCEPTABLE, desc = "The factory did not run.")
    public static class ManagedResultAgainstClose {
        private final Subject subject = new Subject();

        @Actor
        public void get(LL_Result result) {
            result.r1 = Subject.outcome(() -> subject.container.get(Subject.MANAGING));
        }

        @Actor
        public void close() {
            subject.container.close();
        }

        @Arbiter
        public void end(LL_Result result) {
            result.r2 = subject.counts();
        }
    }
}
