package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.Scope.APP;
import static io.github.scopedi.Scope.SESSION;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.test.Fixtures.Resource;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The texts of the errors and warnings of commits, callbacks and units of work. */
class TransactionMessagesTest extends TransactionFixture {
    private final Def<String> user = Def.supplied(String.class);
    private final Def<Resource> cart = resource("cart", log).in(SESSION);
    private final Container app = builder(order, database, user, cart)
            .lazyScope(SESSION, deps -> throwFailure())
            .build();
    private final UnitOfWork units = app.unitOfWork().named("import").with(user, "hunter2");

    private static void check(String file, Stream<String> texts) throws IOException {
        Golden.check(file, String.join("\n\n", texts.toList()) + "\n");
    }

    @Test
    void theErrorsReadAsTheirGoldenFile() throws IOException {
        Container ended = app.subContainer();
        ended.close();
        Container session = app.open(SESSION, none -> {});
        session.close();

        check(
                "transaction-errors.txt",
                Stream.of(
                                fails(WRONG_SCOPE, () -> app.afterSuccess(note("mail"))),
                                fails(WRONG_SCOPE, app::setRollbackOnly),
                                fails(
                                        WRONG_SCOPE,
                                        () -> Container.builder(APP)
                                                .build()
                                                .unitOfWork()
                                                .run(unit -> {})),
                                fails(NOT_FOUND, () -> app.unitOfWork().run(unit -> unit.get(user))),
                                fails(CANCELLED, () -> units.run(unit -> unit.fail(failure))),
                                fails(
                                        BUILD_FAILED,
                                        () -> units.run(
                                                unit -> unit.get(database).failIn("commit", failure))),
                                fails(CLOSE_FAILED, () -> units.run(unit -> unit.afterSuccess(this::throwFailure))),
                                fails(
                                        CLOSE_FAILED,
                                        () -> app.subContainer(
                                                        sub -> sub.get(database).failIn("end", failure))
                                                .close()),
                                fails(CLOSED, () -> ended.unitOfWork().run(unit -> unit.get(cart))),
                                fails(CLOSED, () -> session.unitOfWork().run(unit -> {})))
                        .map(Throwable::getMessage));
    }

    @Test
    void theLogReadsAsItsGoldenFile() throws IOException {
        try (Container request = app.subContainer()) {
            request.get(order);
            request.get(database).write();
            request.afterSuccess(note("mail"));
        }
        Stream.generate(() -> note("audit")).limit(100).forEach(app::afterClose);
        CompletableFuture<Object> failed = app.unitOfWork().submit(Runnable::run, unit -> throwFailure());
        CompletableFuture<Object> stored = units.submit(Runnable::run, unit -> unit.manage(this::throwFailure));
        CompletableFuture<Object> neverStarted = units.submit(later, unit -> "work");
        app.close();

        assertThat(List.of(failed, stored, neverStarted)).allMatch(CompletableFuture::isCompletedExceptionally);
        check(
                "transaction-log.txt",
                Stream.concat(
                        logger.lines.stream(),
                        Stream.of(logger.exceptions.get(2).getMessage())));
    }
}
