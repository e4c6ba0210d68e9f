package io.github.scopedi.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Participant;
import io.github.scopedi.spi.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** Races of callbacks, participants, {@code setRollbackOnly()} and submitted units of work. */
public final class TransactionRaces {
    /** Many of the outcomes are logged by design. The field keeps the logger, and so its level, alive. */
    private static final Logger SILENCED = Logger.getLogger("io.github.scopedi");

    static {
        SILENCED.setLevel(Level.OFF);
    }

    private static final Scope TENANT = new Scope("tenant");
    private static final Def<Database> DATABASE = Def.supplied(Database.class);

    private static final Def<Database> CONNECTION = Def.<Database>of(deps -> {
                Database database = deps.get(DATABASE);
                database.note("enlist");
                Containers.enlist(deps, database);
                return database;
            })
            .in(Scope.REQUEST)
            .tagged(Tags.PARTICIPANT);

    private static final Container APP = Container.builder()
            .add(DATABASE, CONNECTION)
            .lazyScope(TENANT, Resolver::container)
            .build();

    /** Has nothing to commit, so a request creates its state for callbacks only when it gets the first callback. */
    private static final Container PLAIN_APP = Container.builder().build();

    private TransactionRaces() {}

    /** Notes what the container has told it. A repeated step is noted once. */
    static final class Database implements Participant {
        private final List<String> story = new ArrayList<>();
        private boolean written;

        synchronized void note(String step) {
            if (!story.contains(step)) {
                story.add(step);
            }
        }

        synchronized String story() {
            return story.isEmpty() ? "nothing" : String.join(" ", story);
        }

        String storyBeforeClosing(Container request) {
            try (request) {
                return story();
            }
        }

        synchronized void write() {
            written = true;
        }

        Container openRequest() {
            return APP.subContainer().supply(DATABASE, this);
        }

        Container openConnectedRequest() {
            Container request = openRequest();
            request.get(CONNECTION);
            return request;
        }

        @Override
        public boolean hasUncommittedWork() {
            return false;
        }

        @Override
        public boolean hasCommittedWork() {
            return false;
        }

        @Override
        public void prepare() {}

        @Override
        public synchronized void commit(boolean last) {
            note(written ? "store" : "commit");
            if (last) {
                end();
            }
        }

        @Override
        public void markRollbackOnly() {
            note("mark");
        }

        @Override
        public void release() {
            note("release");
        }

        @Override
        public void end() {
            note("end");
        }
    }

    /** The results: what the call gave, and how often the callback had run as close returned. */
    @JCStressTest
    @State
    @Outcome(id = "ok, 1", expect = ACCEPTABLE, desc = "The closing thread found the callback.")
    @Outcome(id = "CLOSED, 0", expect = ACCEPTABLE, desc = "The callback was refused.")
    public static class AfterCloseAgainstClose {
        private final Container request = PLAIN_APP.subContainer();
        private final AtomicInteger runs = new AtomicInteger();

        @Actor
        public void add(LL_Result result) {
            result.r1 = Subject.outcome(() -> request.afterClose(runs::incrementAndGet));
        }

        @Actor
        public void close(LL_Result result) {
            request.close();
            result.r2 = runs.get();
        }
    }

    /** The result: how many callbacks have run. */
    @JCStressTest
    @State
    @Outcome(id = "2", expect = ACCEPTABLE, desc = "Neither of the first two callbacks was lost.")
    public static class TwoFirstCallbacks {
        private final Container request = PLAIN_APP.subContainer();
        private final AtomicInteger runs = new AtomicInteger();

        @Actor
        public void onRequest() {
            request.afterClose(runs::incrementAndGet);
        }

        @Actor
        public void onSubContainer() {
            request.subContainer().afterSuccess(runs::incrementAndGet);
        }

        @Arbiter
        public void count(L_Result result) {
            request.succeed();
            request.close();
            result.r1 = runs.get();
        }
    }

    /** A worker writes a row and adds a callback. The mail must never go out for a row that was not stored. */
    @JCStressTest
    @State
    @Outcome(id = "enlist store end mail", expect = ACCEPTABLE, desc = "The worker came first.")
    @Outcome(id = "enlist store end", expect = ACCEPTABLE, desc = "The callback came after the commit had begun.")
    @Outcome(id = "enlist commit end", expect = ACCEPTABLE, desc = "The row came after the commit.")
    public static class AfterSuccessAgainstSucceed {
        private final Database database = new Database();
        private final Container request = database.openConnectedRequest();

        @Actor
        public void work() {
            database.write();
            request.afterSuccess(() -> database.note("mail"));
        }

        @Actor
        public void succeed() {
            request.succeed();
        }

        @Arbiter
        public void close(L_Result result) {
            request.close();
            result.r1 = database.story();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "enlist commit mark end mail", expect = ACCEPTABLE, desc = "The mark waited for the commit.")
    @Outcome(id = "enlist mark release end", expect = ACCEPTABLE, desc = "The mark came first.")
    public static class RollbackOnlyAgainstSucceed {
        private final Database database = new Database();
        private final Container request = database.openConnectedRequest();

        public RollbackOnlyAgainstSucceed() {
            request.afterSuccess(() -> database.note("mail"));
        }

        @Actor
        public void mark() {
            request.setRollbackOnly();
        }

        @Actor
        public void succeed() {
            request.succeed();
        }

        @Arbiter
        public void close(L_Result result) {
            request.close();
            result.r1 = database.story();
        }
    }

    /** The results: what the call gave, and what the participant had been told as close returned. */
    @JCStressTest
    @State
    @Outcome(id = "ok, enlist mark end", expect = ACCEPTABLE, desc = "The closing thread waited.")
    @Outcome(id = "CLOSED, enlist end", expect = ACCEPTABLE, desc = "The mark was refused.")
    public static class RollbackOnlyAgainstClose {
        private final Database database = new Database();
        private final Container request = database.openConnectedRequest();

        @Actor
        public void mark(LL_Result result) {
            result.r1 = Subject.outcome(request::setRollbackOnly);
        }

        @Actor
        public void close(LL_Result result) {
            request.close();
            result.r2 = database.story();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "enlist mark", expect = ACCEPTABLE, desc = "One of the threads has told the participant.")
    public static class EnlistAgainstRollbackOnly {
        private final Database database = new Database();
        private final Container request = database.openRequest();

        @Actor
        public void enlist() {
            request.get(CONNECTION);
        }

        @Actor
        public void mark() {
            request.setRollbackOnly();
        }

        @Arbiter
        public void close(L_Result result) {
            result.r1 = database.storyBeforeClosing(request);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "enlist end", expect = ACCEPTABLE, desc = "One of the threads has ended the participant.")
    @Outcome(id = "nothing", expect = ACCEPTABLE, desc = "The factory did not get that far.")
    public static class EnlistAgainstClose {
        private final Database database = new Database();
        private final Container request = database.openRequest();

        @Actor
        public void enlist() {
            request.tryGet(CONNECTION);
        }

        @Actor
        public void close() {
            request.close();
        }

        @Arbiter
        public void tell(L_Result result) {
            result.r1 = database.story();
        }
    }

    /** The filter's own call is used here, because a worker can reach a unit's container only once the unit is running. */
    @JCStressTest
    @State
    @Outcome(id = "enlist commit end", expect = ACCEPTABLE, desc = "The last commit found the participant.")
    @Outcome(id = "enlist end", expect = ACCEPTABLE, desc = "The worker ended the participant before any use.")
    public static class EnlistAgainstLastCommit {
        private final Database database = new Database();
        private final Container request = database.openRequest();

        @Actor
        public void enlist() {
            request.get(CONNECTION);
        }

        @Actor
        public void commit() {
            ServletSupport.succeedLast(request);
        }

        @Arbiter
        public void tell(L_Result result) {
            result.r1 = database.storyBeforeClosing(request);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "enlist end", expect = ACCEPTABLE, desc = "One of the threads has ended the participant.")
    public static class EnlistAgainstEnd {
        private final Database database = new Database();
        private final Container request = database.openRequest();

        @Actor
        public void enlist() {
            request.get(CONNECTION);
        }

        @Actor
        public void end() {
            ServletSupport.endTransactions(request);
        }

        @Arbiter
        public void tell(L_Result result) {
            result.r1 = database.storyBeforeClosing(request);
        }
    }

    /** A unit of work whose task an actor runs. The unit has a tenant of its own, which stays open if the unit leaks. */
    static final class QueuedUnit {
        final Database database = new Database();
        final Container tenant = APP.open(TENANT, none -> {});
        final CompletableFuture<String> future;
        private Runnable task = () -> {};

        QueuedUnit() {
            future = tenant.unitOfWork().with(DATABASE, database).submit(queued -> task = queued, unit -> {
                unit.get(CONNECTION).write();
                unit.afterSuccess(() -> database.note("mail"));
                return "done";
            });
        }

        void run() {
            task.run();
        }

        String finish() {
            tenant.delete();
            String outcome = future.isCompletedExceptionally() ? "failed" : future.getNow("pending");
            return outcome + " after " + database.story() + (tenant.isClosed() ? "" : " with a leak");
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "done after enlist store end mail", expect = ACCEPTABLE, desc = "The unit had finished.")
    @Outcome(id = "failed after enlist store end mail", expect = ACCEPTABLE, desc = "The commit had begun.")
    @Outcome(id = "failed after enlist end", expect = ACCEPTABLE, desc = "The running unit was failed.")
    @Outcome(id = "failed after nothing", expect = ACCEPTABLE, desc = "The unit never ran.")
    public static class RunAgainstCancel {
        private final QueuedUnit queued = new QueuedUnit();

        @Actor
        public void run() {
            queued.run();
        }

        @Actor
        public void cancel() {
            queued.future.cancel(false);
        }

        @Arbiter
        public void tell(L_Result result) {
            result.r1 = queued.finish();
        }
    }

    /** The future always completes, and it fails exactly if nothing was stored. */
    @JCStressTest
    @State
    @Outcome(id = "done after enlist store end mail", expect = ACCEPTABLE, desc = "The closing thread waited.")
    @Outcome(id = "failed after enlist end", expect = ACCEPTABLE, desc = "The unit was closed before its commit.")
    @Outcome(id = "failed after nothing", expect = ACCEPTABLE, desc = "The unit was closed before its work.")
    public static class RunAgainstClose {
        private final QueuedUnit queued = new QueuedUnit();

        @Actor
        public void run() {
            queued.run();
        }

        @Actor
        public void close() {
            queued.tenant.close();
        }

        @Arbiter
        public void tell(L_Result result) {
            result.r1 = queued.finish();
        }
    }
}
