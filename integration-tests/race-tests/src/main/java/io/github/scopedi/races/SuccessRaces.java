package io.github.scopedi.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races of {@code succeed}. */
public final class SuccessRaces {
    private static final Def<Transaction> TRANSACTION = Def.of(Transaction.class, deps -> new Transaction())
            .in(Scope.REQUEST)
            .onSuccess(open -> open.story += "commit ");
    private static final Container APP = Container.builder().add(TRANSACTION).build();

    private SuccessRaces() {}

    /** Its field is plain on purpose: only the container orders the commit and the closing. */
    static final class Transaction implements AutoCloseable {
        String story = "";

        @Override
        public void close() {
            story += "close";
        }
    }

    /** The results: what the call gave, and what had happened as close returned. */
    @JCStressTest
    @State
    @Outcome(id = "ok, commit close", expect = ACCEPTABLE, desc = "The closing waited.")
    @Outcome(id = "CLOSED, close", expect = ACCEPTABLE, desc = "Too late, and told so.")
    public static class SucceedAgainstClose {
        private final Container request = APP.subContainer();
        private final Transaction transaction = request.get(TRANSACTION);

        @Actor
        public void succeed(LL_Result result) {
            result.r1 = Subject.outcome(request::succeed);
        }

        @Actor
        public void close(LL_Result result) {
            request.close();
            result.r2 = transaction.story;
        }
    }
}
