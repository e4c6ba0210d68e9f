package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.Scope.APP;
import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.spi.Resolution;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Units of work that run on the caller's thread. */
class UnitOfWorkTest extends TransactionFixture {
    private final Def<String> user = Def.supplied(String.class);

    @Test
    void aUnitRunsItsWorkThenCommitsAndThenCloses() {
        Container app = start();

        String result = app.unitOfWork().call(unit -> {
            unit.get(database).write();
            return unit.get(order).name + " in " + unit.scope().name();
        });

        assertThat(result).isEqualTo("order in " + REQUEST.name());
        assertThat(log).containsExactly("commit order", "prepare database", "last commit database", "close order");
        assertThat(app.openSubContainers()).isZero();
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void theWorkMayReturnNull() {
        assertThat(start().unitOfWork().<String, RuntimeException>call(unit -> null))
                .isNull();
    }

    @Test
    void eachRunHasANewRequestContainerWhicheverContainerTheUnitOfWorkCameFrom() {
        Container app = start();
        Container request = app.subContainer();
        List<Resource> orders = new ArrayList<>(List.of(request.get(order)));

        for (Container origin : List.of(app, request, request, request.subContainer())) {
            origin.unitOfWork().run(unit -> {
                assertThat(unit.scope()).isEqualTo(REQUEST);
                assertThat(unit.parent()).containsSame(app);
                orders.add(unit.get(order));
            });
        }

        assertThat(orders).hasSize(5).doesNotHaveDuplicates();
    }

    @Test
    void aUnitCommitsAlthoughItsRequestHasFailedOrIsRollbackOnlyOrHasClosed() {
        Container request = start().subContainer();
        UnitOfWork units = request.unitOfWork();

        request.setRollbackOnly();
        units.run(unit -> unit.get(order));
        request.fail(failure);
        units.run(unit -> unit.get(order));
        request.close();
        units.run(unit -> unit.get(order));

        assertThat(log).filteredOn("commit order"::equals).hasSize(3);
    }

    @Test
    void aUnitThatFailsOrRollsBackLeavesItsRequestAlone() {
        Container request = start().subContainer();
        request.get(order);

        assertThatThrownBy(() -> request.unitOfWork().run(unit -> throwFailure()))
                .isSameAs(failure);
        request.unitOfWork().run(Container::setRollbackOnly);
        request.succeed();

        assertThat(log).containsExactly("commit order");
    }

    @Test
    void aUnitCreatesNoEagerObjects() {
        Container app = start(
                user,
                Def.of(deps -> deps.get(user)).named("greeting").in(REQUEST).eager());

        app.unitOfWork().run(unit -> unit.get(order));

        assertThat(log).containsExactly("commit order", "close order");
        fails(NOT_FOUND, app::subContainer);
    }

    @Singleton
    record Reports(Provider<Resource> order) {}

    @Test
    @SuppressWarnings("try") // the frame only has to be closed
    void aUnitIsEnteredWhileItRunsAndTheCallersRequestAfterwards() {
        Container app = builder(order, Def.wired(Reports.class))
                .allowNarrowerProviders()
                .build();
        Provider<Resource> current = app.get(Reports.class).order();
        Container request = app.subContainer();

        try (Container.Entered entered = request.enter()) {
            app.unitOfWork().run(unit -> assertThat(current.get()).isSameAs(unit.get(order)));
            assertThat(current.get()).isSameAs(request.get(order));
        }
        fails(WRONG_SCOPE, current::get);
    }

    @Test
    void withSuppliesEachUnitOfACopyAndTheLatestObjectWins() {
        UnitOfWork plain = start(user).unitOfWork();
        UnitOfWork ann = plain.with(user, "ann");
        UnitOfWork bob = ann.with(String.class, "bob").named("import");

        assertThat(Stream.of(ann, bob, ann).map(units -> units.call(unit -> unit.get(user))))
                .containsExactly("ann", "bob", "ann");
        assertThat(fails(NOT_FOUND, () -> plain.run(unit -> unit.get(user)))).hasMessageContaining("UnitOfWork.with");
    }

    @Test
    void aUnitLacksTheObjectsThatWereSuppliedToItsCaller() {
        Container app = start(user);
        Container request = app.subContainer().supply(user, "ann");

        fails(NOT_FOUND, () -> request.unitOfWork().run(unit -> unit.get(user)));
        app.unitOfWork()
                .with(user, "bob")
                .run(outer -> fails(NOT_FOUND, () -> outer.unitOfWork().run(inner -> inner.get(user))));
    }

    @Test
    void anObjectThatCannotBeSuppliedStopsTheUnitBeforeItsWorkAndLeaksNothing() {
        Container app = start();
        UnitOfWork units = app.unitOfWork();

        fails(NOT_FOUND, () -> units.with(Integer.class, 1).run(unit -> log.add("work")));
        fails(INVALID, () -> units.with(order, new Resource("mine", log)).run(unit -> log.add("work")));

        assertThat(log).isEmpty();
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void anOverrideOfASuppliedDefinitionWinsOverWith() {
        UnitOfWork withValue = builder(user)
                .override(user, Def.value(String.class, "test"))
                .build()
                .unitOfWork();
        UnitOfWork stillSupplied =
                builder(user).override(user, Def.supplied(String.class)).build().unitOfWork();

        assertThat(Stream.of(withValue, stillSupplied)
                        .map(units -> units.with(user, "ann").call(unit -> unit.get(user))))
                .containsExactly("test", "ann");
    }

    @Test
    void aNullArgumentIsRefusedBeforeAContainerOpens() {
        Container app = start(user);
        UnitOfWork units = app.unitOfWork();

        Stream.<ThrowingCallable>of(
                        () -> units.with(user, null),
                        () -> units.named(null),
                        () -> units.run(null),
                        () -> units.call(null),
                        () -> units.submit(null, unit -> 1).join(),
                        () -> units.submit(later, null).join())
                .forEach(call -> assertThatNullPointerException().isThrownBy(call));
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void theWorksExceptionFailsTheUnitAndIsRethrownWithTheClosingFailuresSuppressed() {
        Container app = start();
        IllegalStateException inCloser = new IllegalStateException();
        IllegalStateException inCallback = new IllegalStateException();

        assertThatThrownBy(() -> app.unitOfWork().run(unit -> {
                    unit.get(order);
                    unit.get(database).write().failIn("end", inCloser);
                    unit.afterClose(() -> {
                        assertThat(unit.failure()).containsSame(failure);
                        throw inCallback;
                    });
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(failure.getSuppressed()).extracting(Throwable::getCause).containsExactly(inCloser, inCallback);
        assertThat(log).containsExactly("cancel database", "end database", "roll back order", "close order");
        assertThat(logger.lines).isEmpty();
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void anErrorAlsoFailsTheUnitAndIsRethrown() {
        LinkageError error = new LinkageError();

        assertThatThrownBy(() -> start().unitOfWork().run(unit -> {
                    unit.get(order);
                    throw error;
                }))
                .isSameAs(error);

        assertThat(log).containsExactly("roll back order", "close order");
    }

    @Test
    void workThatReturnsFromAFailedContainerThrowsWhetherOrNotAnythingCouldCommit() {
        for (Container app : List.of(start(), builder().build())) {
            assertThat(fails(CANCELLED, () -> app.unitOfWork().run(unit -> unit.fail(failure))))
                    .cause()
                    .isSameAs(failure);
        }
    }

    @Test
    void workThatSwallowsAFailedCommitStillThrows() {
        DIException thrown = fails(
                CANCELLED,
                () -> start().unitOfWork().run(unit -> {
                    unit.get(database).failIn("commit", failure);
                    fails(BUILD_FAILED, unit::succeed);
                }));

        assertThat(thrown).cause().isSameAs(failure);
    }

    @Test
    void aFailedCommitIsBuildFailedWithTheCauseAndRunsNoAfterSuccessCallback() {
        DIException thrown = fails(
                BUILD_FAILED,
                () -> start().unitOfWork().run(unit -> {
                    unit.get(database).write().failIn("commit", failure);
                    unit.afterSuccess(note("mail"));
                    unit.afterClose(note("audit"));
                }));

        assertThat(thrown).cause().isSameAs(failure);
        assertThat(log).containsExactly("prepare database", "cancel database", "end database", "audit");
    }

    @Test
    void closeFailedMeansThatTheWorkIsStored() {
        DIException thrown = fails(
                CLOSE_FAILED,
                () -> start().unitOfWork().run(unit -> {
                    unit.get(order);
                    unit.manage(this::throwFailure);
                }));

        assertThat(thrown).cause().isSameAs(failure);
        assertThat(log).containsExactly("commit order", "close order");
    }

    @Test
    void aUnitWhoseApplicationClosesUnderItThrowsAndCommitsNothing() {
        Container app = start();

        fails(
                CLOSED,
                () -> app.unitOfWork().run(unit -> {
                    unit.get(order);
                    app.close();
                }));
        fails(CLOSED, () -> app.unitOfWork().run(unit -> log.add("work")));

        assertThat(log).containsExactly("close order");
    }

    @Singleton
    record Job(UnitOfWork units, Provider<UnitOfWork> provider, Optional<UnitOfWork> optional) {}

    @RequestScoped
    record Handler(UnitOfWork units) {}

    @Test
    void aUnitOfWorkIsInjectedIntoAnObjectOfAnyScope() {
        Container app = start(Def.wired(Job.class), Def.wired(Handler.class));
        app.verify();
        log.clear();
        Job job = app.get(Job.class);

        Stream.of(
                        job.units(),
                        job.provider().get(),
                        job.optional().orElseThrow(),
                        app.get(UnitOfWork.class),
                        app.subContainer().get(Handler.class).units())
                .forEach(units -> units.run(unit -> unit.get(order)));

        assertThat(log).filteredOn("commit order"::equals).hasSize(5);
        Resolution resolution = Resolution.of(app, Key.of(UnitOfWork.class));
        assertThat(resolution.scope()).isNull();
        assertThat(resolution.isShared()).isFalse();
    }

    @Test
    void aDefinitionOfUnitOfWorkWinsAndANamedKeyNeedsADefinition() {
        UnitOfWork other = start().unitOfWork();
        Container app = start(Def.value(UnitOfWork.class, other), Def.wired(Job.class));

        assertThat(app.get(Job.class).units()).isSameAs(other);
        fails(NOT_FOUND, () -> start().get("nightly", UnitOfWork.class));
    }

    @Test
    void aSingletonsFactoryMayRunAUnitWhileTheApplicationStarts() {
        start(Def.of(deps -> deps.get(UnitOfWork.class).call(unit -> unit.get(order).name))
                .named("seed")
                .eager());

        assertThat(log).containsExactly("commit order", "close order");
    }

    @Test
    void theUnitsOfAChildSeeTheChildsDefinitions() {
        Def<Resource> invoice = withActions("invoice").in(REQUEST);
        Container child = start().child("billing", binder -> binder.add(invoice));

        child.unitOfWork().run(unit -> unit.get(invoice));
        child.subContainer().unitOfWork().run(unit -> unit.get(invoice));

        assertThat(log).containsExactly("commit invoice", "close invoice", "commit invoice", "close invoice");
    }

    @Test
    void withScopesOfItsOwnAnApplicationsUnitsHaveTheScopeOfItsSubContainers() {
        Scope job = new Scope("job");

        assertThat(Container.builder(APP, job).build().unitOfWork().<Scope, RuntimeException>call(Container::scope))
                .isEqualTo(job);
    }

    @Test
    void aScopeBetweenTheApplicationAndItsRequestsHasToProvideTheUnitOfWork() {
        Container app = Container.builder(APP, new Scope("shop"), REQUEST).build();
        Container shop = app.subContainer();

        fails(WRONG_SCOPE, () -> app.unitOfWork().run(unit -> {}));
        shop.unitOfWork().run(unit -> assertThat(unit.parent()).containsSame(shop));
    }

    @Test
    @SuppressWarnings("try") // the frame only has to be closed
    void aShutdownAdmitsOnlyTheUnitsOfRequestsUnitsAndCallbacks() throws Exception {
        Container app = start();
        UnitOfWork ofSingleton = app.unitOfWork();
        Container ended = app.subContainer();
        ended.close();
        Container request = app.subContainer();
        request.afterClose(() -> request.unitOfWork().run(unit -> log.add("callback")));
        request.afterClose(() -> ofSingleton.run(unit -> log.add("singleton in callback")));
        Task<Boolean> shutdown = beginShutdown(app);

        fails(CLOSED, () -> ofSingleton.run(unit -> log.add("job")));
        fails(CLOSED, () -> ended.unitOfWork().run(unit -> log.add("ended request")));
        request.unitOfWork().run(outer -> ofSingleton.run(unit -> log.add("singleton in unit")));
        try (Container.Entered entered = request.enter()) {
            ofSingleton.run(unit -> log.add("singleton in request"));
        }
        request.close();

        assertThat(shutdown.join()).isTrue();
        assertThat(log)
                .containsExactly("singleton in unit", "singleton in request", "callback", "singleton in callback");
    }

    @Test
    void aFinishedUnitIsNotKeptByItsUnitOfWorkOrItsThread() {
        UnitOfWork units = start().unitOfWork();

        assertCollected(units.call(WeakReference::new));

        units.run(unit -> {});
    }
}
