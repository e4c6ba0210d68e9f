package io.github.scopedi.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Two threads ask for objects. */
public final class MakingRaces {
    private MakingRaces() {}

    @JCStressTest
    @State
    @Outcome(id = "1, 1, made 1 closed 1", expect = ACCEPTABLE, desc = "They shared one build.")
    public static class RacingGets {
        private final Subject subject = new Subject();

        @Actor
        public void first(LLL_Result result) {
            result.r1 = subject.container.get(Subject.PART).number;
        }

        @Actor
        public void second(LLL_Result result) {
            result.r2 = subject.container.get(Subject.PART).number;
        }

        @Arbiter
        public void end(LLL_Result result) {
            result.r3 = subject.closeAndCount();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Both saw it constructed and initialised.")
    public static class SafePublication {
        private final Subject subject = new Subject();

        private boolean seesItWhole() {
            Subject.Part part = subject.container.get(Subject.PART);
            return part.initialised && part.number == 1 && part.subject == subject;
        }

        @Actor
        public void first(LL_Result result) {
            result.r1 = seesItWhole();
        }

        @Actor
        public void second(LL_Result result) {
            result.r2 = seesItWhole();
        }

        @Arbiter
        public void end() {
            subject.container.close();
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"BUILD_FAILED, ok, made 1 closed 1", "ok, BUILD_FAILED, made 1 closed 1"},
            expect = ACCEPTABLE,
            desc = "The other thread tried again.")
    public static class GetAgainstFailingBuild {
        private final Subject subject = new Subject();

        @Actor
        public void first(LLL_Result result) {
            result.r1 = Subject.outcome(() -> subject.container.get(Subject.FLAKY));
        }

        @Actor
        public void second(LLL_Result result) {
            result.r2 = Subject.outcome(() -> subject.container.get(Subject.FLAKY));
        }

        @Arbiter
        public void end(LLL_Result result) {
            subject.container.get(Subject.FLAKY);
            result.r3 = subject.closeAndCount();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "CYCLE, CYCLE", expect = ACCEPTABLE, desc = "Both were told, and neither hung.")
    public static class CycleFromBothEnds {
        private final Subject subject = new Subject();

        @Actor
        public void first(LL_Result result) {
            result.r1 = HangAlarm.around(() -> Subject.outcome(() -> subject.container.get("ping")));
        }

        @Actor
        public void second(LL_Result result) {
            result.r2 = HangAlarm.around(() -> Subject.outcome(() -> subject.container.get("pong")));
        }

        @Arbiter
        public void end() {
            subject.container.close();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true, made 2 closed 2", expect = ACCEPTABLE, desc = "Neither was lost as their cell branched.")
    public static class TwoObjectsForOneCell {
        private final Subject subject = new Subject();
        private Object first = "";
        private Object second = "";

        @Actor
        public void first() {
            first = subject.container.get(Subject.CROWD.get(0));
        }

        @Actor
        public void second() {
            second = subject.container.get(Subject.CROWD.get(32));
        }

        @Arbiter
        public void end(LL_Result result) {
            result.r1 = first == subject.container.get(Subject.CROWD.get(0))
                    && second == subject.container.get(Subject.CROWD.get(32));
            result.r2 = subject.closeAndCount();
        }
    }
}
