package io.github.scopedi.promise;

import static io.github.scopedi.jdbc.databases.Database.POSTGRESQL;
import static io.github.scopedi.servlet.site.Waiting.awaited;

import io.github.scopedi.Container;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.promise.Entries.AtCommit;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.Iterator;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.sql.DataSource;

/** Plays the steps of one request as an application would, and keeps the journal. One thread plays at a time. */
final class Player implements Handler {
    private static final int LITTLE = 100;

    /** More than any server buffers. */
    private static final int MUCH = 40_000;

    private static final int ROWS_OF_RACING_WORKER = 6;

    private final Journal journal;
    private final Iterator<Step> remaining;
    private final Site site;
    private final Executor workers;
    private final Random random;

    private Container container;
    private int group;

    /** What is missing of the declared length. Not positive if no length has been declared. */
    private int bytesLeft;

    Player(Journal journal, Site site, Executor workers) {
        this.journal = journal;
        this.remaining = journal.steps.iterator();
        this.site = site;
        this.workers = workers;
        this.random = new Random(journal.steps.toString().hashCode());
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response) throws Exception {
        journal.hasBegun = true;
        container = DI.container(request);
        Step handOver = playUntilHandOver(response);
        if (handOver == Step.FORWARD) {
            request.getRequestDispatcher(site.route(this)).forward(request, response);
        } else if (handOver != null) {
            goAsync(handOver, request.startAsync(), response);
        }
    }

    /** Returns null if no step is left. */
    private Step playUntilHandOver(HttpServletResponse response) throws Exception {
        try {
            while (remaining.hasNext()) {
                Step step = remaining.next();
                if (step.passesOn()) {
                    return step;
                }
                play(step, response);
            }
        } catch (Exception e) {
            journal.thrown = e;
            stop();
            throw e;
        }
        stop();
        return null;
    }

    private void stop() {
        if (journal.thrown != null || !isTimingOut()) {
            journal.responseMayHaveEnded = true;
        }
        journal.clientMayLeave.complete(null);
    }

    private boolean isTimingOut() {
        return journal.steps.contains(Step.TIME_OUT);
    }

    private void goAsync(Step handOver, AsyncContext async, HttpServletResponse response) {
        async.setTimeout(isTimingOut() ? Waiting.SHORT_TIME_OUT : 0);
        Listening.to(async, (callback, event) -> journal.responseMayHaveEnded = true);
        switch (handOver) {
            case DISPATCH -> async.dispatch(site.route(this));
            case START_TASK -> inBackground(async::start, () -> playAndComplete(async, response));
            default -> inSubContainer(() -> playAndComplete(async, response));
        }
    }

    private void playAndComplete(AsyncContext async, HttpServletResponse response) {
        try {
            playUntilHandOver(response);
        } catch (Exception e) {
            container.fail(e);
            if (journal.steps.contains(Step.THROW)) { // after any other fault, the server may have ended the request
                sendRestOfDeclaredLength(response);
            }
        }
        try {
            if (!isTimingOut()) {
                async.complete();
            }
        } catch (IllegalStateException endedByServer) {
            // Tomcat ends the request by itself when the client has left.
        }
    }

    /** After a body that is too short, Tomcat keeps the connection open and the client waiting, also without the filter. */
    private void sendRestOfDeclaredLength(HttpServletResponse response) {
        try {
            if (bytesLeft > 0) {
                response.getOutputStream().write(new byte[bytesLeft]);
            }
        } catch (IOException | IllegalStateException refused) {
            // The response has been refused or cut off, so the client is not waiting.
        }
    }

    private void play(Step step, HttpServletResponse response) throws Exception {
        switch (step) {
            case WRITE -> writeTwice(connection(), AtCommit.NOTHING);
            case WRITE_REFUSED_ROW -> writeTwice(connection(), AtCommit.REFUSE);
            case WRITE_ROW_THAT_KILLS_THE_COMMIT -> writeTwice(connection(), AtCommit.KILL);
            case WRITE_THROUGH_DATA_SOURCE, WRITE_IN_BLOCK -> writeThroughDataSource(step == Step.WRITE_IN_BLOCK);
            case CHANGE_SETTINGS -> {
                connection().setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
                connection().setSchema("other");
            }
            case START_RACING_WORKER -> inSubContainer(this::writeUntilRefused);
            case RUN_UNIT -> runUnit(newUnit(false));
            case SUBMIT_UNIT -> submitUnit(newUnit(true));
            case ADD_AFTER_SUCCESS -> container.afterSuccess(newCallback(true));
            case ADD_AFTER_CLOSE -> container.afterClose(newCallback(false));
            case KILL_CONNECTION -> POSTGRESQL.kill(POSTGRESQL.session(connection()));
            case THROW -> throw new IllegalArgumentException("out of stock");
            case FAIL -> container.fail(new IllegalArgumentException("out of stock"));
            case SET_ERROR_STATUS -> response.setStatus(409);
            case SET_ROLLBACK_ONLY -> {
                container.setRollbackOnly();
                journal.isRollbackOnly = true;
            }
            case LET_CLIENT_LEAVE -> {
                journal.clientMayLeave.complete(null);
                awaited(journal.clientHasLeft);
            }
            case HANG_IN_STATEMENT -> {
                try (Statement statement = connection().createStatement()) {
                    statement.execute("select pg_sleep(600)");
                }
            }
            default -> respond(step, response);
        }
    }

    private void respond(Step step, HttpServletResponse response) throws Exception {
        group++;
        switch (step) {
            case DECLARE_LENGTH -> {
                bytesLeft = LITTLE * Collections.frequency(journal.steps, Step.SEND_LITTLE)
                        + MUCH * Collections.frequency(journal.steps, Step.SEND_MUCH)
                        + 1;
                response.setContentLength(bytesLeft);
            }
            case SEND_LITTLE -> send(LITTLE, response);
            case SEND_MUCH -> send(MUCH, response);
            case FLUSH -> {
                response.flushBuffer();
                journal.hasFlushedSuccess |= response.getStatus() < 400;
            }
            default -> complete(step, response);
        }
    }

    private void send(int bytes, HttpServletResponse response) throws IOException {
        bytesLeft -= bytes;
        response.getOutputStream().write(new byte[bytes]);
    }

    private void complete(Step step, HttpServletResponse response) throws Exception {
        journal.responseMayHaveEnded = true;
        switch (step) {
            case CLOSE -> response.getOutputStream().close();
            case REDIRECT -> response.sendRedirect("/next");
            case SEND_LAST_BYTE -> {
                send(1, response);
                response.flushBuffer();
            }
            case SEND_NO_CONTENT -> {
                response.setStatus(204);
                response.flushBuffer();
            }
            default -> throw new AssertionError(step);
        }
    }

    // Writing in the request's transaction

    private Connection connection() {
        return container.get(Connection.class);
    }

    private void write(Connection connection, int inGroup, AtCommit atCommit) throws SQLException {
        boolean afterRollbackOnly = journal.isRollbackOnly;
        int id = Entries.insert(connection, journal.request, atCommit);
        journal.rows.add(new Journal.Row(id, inGroup, !journal.responseMayHaveEnded, afterRollbackOnly));
    }

    private void writeTwice(Connection connection, AtCommit atCommit) throws SQLException {
        write(connection, group, AtCommit.NOTHING);
        write(connection, group, atCommit);
    }

    private void writeThroughDataSource(boolean inBlock) throws SQLException {
        try (Connection handle = container.get(DataSource.class).getConnection()) {
            handle.setAutoCommit(!inBlock);
            writeTwice(handle, AtCommit.NOTHING);
            if (inBlock) {
                handle.commit();
            }
        }
    }

    private void writeUntilRefused() {
        try {
            for (int i = 0; i < ROWS_OF_RACING_WORKER; i++) {
                write(connection(), Journal.RACING, AtCommit.NOTHING);
            }
        } catch (SQLException refused) {
            // The worker knows that this row is not stored.
        }
    }

    // Units of work

    private Journal.Unit newUnit(boolean isSubmitted) {
        String label = "unit " + journal.request + "-" + random.nextInt(Integer.MAX_VALUE) + ".";
        return new Journal.Unit(label, isSubmitted, random.nextInt(4) == 0);
    }

    private UnitOfWork begin(Journal.Unit unit) {
        journal.units.add(unit);
        return container.unitOfWork().named(unit.label);
    }

    private boolean writeIn(Container opened, Journal.Unit unit) throws SQLException {
        unit.rows.add(Entries.insert(opened.get(Connection.class), journal.request, AtCommit.NOTHING));
        try (Connection handle = opened.get(DataSource.class).getConnection()) {
            AtCommit fault = unit.rows.get(0) % 2 == 0 ? AtCommit.REFUSE : AtCommit.KILL;
            return unit.rows.add(
                    Entries.insert(handle, journal.request, unit.isMeantToFail ? fault : AtCommit.NOTHING));
        }
    }

    private void runUnit(Journal.Unit unit) {
        try {
            begin(unit).run(opened -> writeIn(opened, unit));
        } catch (SQLException | RuntimeException e) {
            unit.failure = e;
        }
    }

    private void submitUnit(Journal.Unit unit) {
        journal.busy.incrementAndGet();
        CompletableFuture<?> unused = begin(unit)
                .submit(workers, opened -> writeIn(opened, unit))
                .whenComplete((result, failure) -> {
                    unit.failure = failure;
                    journal.busy.decrementAndGet();
                });
    }

    private Container.Callback newCallback(boolean needsSuccess) {
        Journal.Callback callback = new Journal.Callback(needsSuccess, journal.rows);
        Journal.Unit unit = newUnit(false);
        journal.callbacks.add(callback);
        return () -> {
            callback.runs.incrementAndGet();
            runUnit(unit);
        };
    }

    // Workers

    @SuppressWarnings("try") // the container is entered for the joining DataSource
    private void inSubContainer(Runnable task) {
        Container work = container.subContainer();
        inBackground(workers, () -> {
            try (work;
                    Container.Entered entered = work.enter()) {
                task.run();
            }
        });
    }

    private void inBackground(Executor executor, Runnable task) {
        journal.busy.incrementAndGet();
        executor.execute(() -> {
            try {
                task.run();
            } finally {
                journal.busy.decrementAndGet();
            }
        });
    }
}
