package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.Scope.SESSION;
import static io.github.scopedi.Scope.SUB_REQUEST;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.test.Fixtures.Resource;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The warning for a container that closes with uncommitted work. */
class UncommittedWorkTest extends TransactionFixture {
    private final Def<Resource> line = withActions("line").in(REQUEST).unshared();
    private final Container app = start(line);

    /** Writes through an action and a participant, lets {@code ending} decide, and closes the request. */
    private List<String> warningsAfter(Consumer<Container> ending) {
        logger.lines.clear();
        try (Container request = app.subContainer()) {
            request.get(order);
            request.get(database).write();
            ending.accept(request);
        }
        return logger.lines;
    }

    @Test
    void eachDefinitionWithPendingWorkGetsOneWarning() {
        assertThat(warningsAfter(request -> {
                    request.get(line);
                    request.get(line);
                }))
                .allMatch(warning -> warning.startsWith("WARNING"))
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("the transaction of database"),
                        warning -> assertThat(warning).contains("\"line\""),
                        warning -> assertThat(warning).contains("\"order\""));
    }

    @Test
    void aContainerThatCommitsFailsOrRollsBackOnPurposeDoesNotWarn() {
        assertThat(warningsAfter(Container::succeed)).isEmpty();
        assertThat(warningsAfter(request -> request.fail(failure))).isEmpty();
        assertThat(warningsAfter(Container::setRollbackOnly)).isEmpty();
    }

    @Test
    void workAfterTheLastSucceedIsWarnedOf() {
        assertThat(warningsAfter(request -> {
                    request.succeed();
                    request.get(database).write();
                    request.get(line);
                }))
                .hasSize(2)
                .noneMatch(warning -> warning.contains("\"order\""));
    }

    @Test
    void aParticipantWithoutWorkIsNotWarnedOf() {
        try (Container request = app.subContainer()) {
            request.get(database);
        }

        assertThat(logger.lines).isEmpty();
    }

    @Test
    void aParticipantThatFailsToEndIsStillWarnedOf() {
        Container request = app.subContainer();
        request.get(database).write().failIn("end", failure);

        assertThat(fails(CLOSE_FAILED, request::close)).cause().isSameAs(failure);

        assertThat(logger.lines).hasSize(1);
    }

    @Test
    void anIntegrationSwitchesOffBothWarnings() {
        assertThat(warningsAfter(request -> {
                    Containers.allowUncommittedWork(request);
                    request.afterSuccess(note("mail"));
                }))
                .isEmpty();
    }

    @Test
    void aContainerThatItsParentClosesWarnsUnlessTheParentHasFailed() {
        Container failed = start();
        failed.subContainer().get(order);
        failed.fail(failure);
        failed.close();
        assertThat(logger.lines).isEmpty();

        app.subContainer().get(order);
        app.close();
        assertThat(logger.lines).hasSize(1);
    }

    @Test
    void workThroughUnscopedIsWarnedOfBecauseNothingCommitsIt() {
        app.unscoped().get(order);

        app.clean();

        assertThat(logger.lines).hasSize(1);
    }

    @Test
    void verifyDoesNotWarn() {
        Def<Object> writer = Def.of(deps -> {
                    deps.get(database).write();
                    deps.container().afterSuccess(note("mail"));
                    return new Object();
                })
                .in(REQUEST);

        try (Container verified = builder(
                        order,
                        database,
                        writer,
                        withActions("cart").in(SESSION),
                        withActions("step").in(SUB_REQUEST))
                .lazyScope(SESSION, deps -> throwFailure())
                .build()) {
            verified.verify();
        }

        assertThat(log)
                .contains("close order", "end database", "close cart", "close step")
                .doesNotContain("mail");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void anIntegrationWarnsOnTheContainersLogger() {
        Containers.warn(app.subContainer(), "The pool has auto-commit off.");

        assertThat(logger.lines).containsExactly("WARNING The pool has auto-commit off.");
    }
}
