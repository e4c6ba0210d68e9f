package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Closing waits for a running {@code onSuccess} action before it closes anything, sub-containers included. */
class ClosingDuringSuccessTest {
    private static final Scope TENANT = new Scope("tenant");

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final Gate gate = new Gate();

    private volatile Container app;
    private volatile Container tenant;
    private volatile Container request;

    /** Opens a request that holds a tenant, and has one object with this action. */
    private void openRequest(Action<Object> onSuccess) {
        app = Container.builder()
                .lazyScope(TENANT, deps -> tenant)
                .add(
                        Def.of(deps -> new Object()).named("schema").in(TENANT),
                        resource("outbox", log, "schema").in(Scope.REQUEST).onSuccess(onSuccess),
                        resource("step", log).in(Scope.SUB_REQUEST))
                .build();
        tenant = app.open(TENANT, none -> {});
        request = app.subContainer();
        request.get("outbox");
    }

    private void useAcrossTheGate(Resolver sub) throws InterruptedException {
        sub.get("step");
        gate.pass();
        log.add("still has its step: " + sub.tryGet("step").isSuccess());
    }

    /** Runs the closing on another thread while the action is at the gate, and waits for both to end. */
    private void closeDuringTheAction(Container succeeding, Runnable close) throws Exception {
        Task<Object> action = new Task<>(Executors.callable(succeeding::succeed));
        gate.awaitReached();
        Task<Object> closing = new Task<>(Executors.callable(close)).blockedOrDone();
        gate.open();
        action.join();
        closing.join();
    }

    enum Closing {
        CLOSE,
        SHUTDOWN,
        CLOSE_OF_THE_PARENT,
        SHUTDOWN_OF_THE_PARENT,
        CLOSE_OF_THE_TENANT
    }

    private Runnable call(Closing closing) {
        return switch (closing) {
            case CLOSE -> request::close;
            case SHUTDOWN -> () -> request.shutdown(Duration.ZERO);
            case CLOSE_OF_THE_PARENT -> app::close;
            case SHUTDOWN_OF_THE_PARENT -> () -> app.shutdown(Duration.ZERO);
            case CLOSE_OF_THE_TENANT -> tenant::close;
        };
    }

    @ParameterizedTest
    @EnumSource
    void aSubContainerThatTheActionLeavesOpenClosesAfterTheAction(Closing closing) throws Exception {
        openRequest(outbox -> useAcrossTheGate(request.subContainer()));
        closeDuringTheAction(request, call(closing));
        assertThat(log).containsExactly("still has its step: true", "close step", "close outbox");
    }

    @ParameterizedTest
    @EnumSource
    void theActionMayCloseItsSubContainerWhileClosingWaits(Closing closing) throws Exception {
        openRequest(outbox -> {
            try (Container sub = request.subContainer()) {
                useAcrossTheGate(sub);
            }
            log.add("action ends");
        });
        closeDuringTheAction(request, call(closing));
        assertThat(log).containsExactly("still has its step: true", "close step", "action ends", "close outbox");
    }

    @Test
    void deleteClosesTheHiddenSubContainersAfterTheAction() throws Exception {
        openRequest(outbox -> {
            Resource step = request.unscoped().get("step", Resource.class);
            gate.pass();
            log.add("used " + step.name);
        });
        closeDuringTheAction(request, request::delete);
        assertThat(log).containsExactly("used step", "close step", "close outbox");
    }

    @Test
    void aDeletedContainerWhoseLastSubContainerTheActionClosesStaysOpenUntilTheActionEnds() throws Exception {
        openRequest(outbox -> {
            try (Container sub = request.subContainer()) {
                useAcrossTheGate(sub);
            }
            log.add("action ends");
        });
        closeDuringTheAction(request, request::delete);
        assertThat(log).containsExactly("still has its step: true", "close step", "action ends", "close outbox");
    }

    @Test
    void anActionOfTheApplicationKeepsItsRequestAndItsChild() throws Exception {
        AtomicReference<Container> child = new AtomicReference<>();
        app = app(
                resource("step", log).in(Scope.REQUEST),
                resource("outbox", log).eager().onSuccess(outbox -> {
                    useAcrossTheGate(request);
                    log.add("child closed: " + child.get().isClosed());
                }));
        request = app.subContainer();
        child.set(app.child("plug-in"));
        closeDuringTheAction(app, app::close);
        assertThat(log)
                .containsExactly("still has its step: true", "child closed: false", "close step", "close outbox");
    }

    @Test
    void anActionThatThrowsWhileClosingWaitsPassesItsFailureToTheSubContainer() throws Exception {
        IOException refused = new IOException();
        AtomicReference<Container> sub = new AtomicReference<>();
        openRequest(outbox -> {
            sub.set(request.subContainer());
            useAcrossTheGate(sub.get());
            throw refused;
        });
        Task<Object> action = new Task<>(Executors.callable(request::succeed));
        gate.awaitReached();
        Task<Object> closing = new Task<>(Executors.callable(request::close)).blocked();
        gate.open();
        fails(BUILD_FAILED, action::join);
        closing.join();
        assertThat(log).containsExactly("still has its step: true", "close step", "close outbox");
        assertThat(sub.get().failure()).containsSame(refused);
    }

    @ParameterizedTest
    @EnumSource
    void anActionThatClosesItsOwnContainerDoesNotWaitForItself(Closing closing) throws Exception {
        openRequest(outbox -> {
            request.subContainer().get("step");
            call(closing).run();
        });
        new Task<>(Executors.callable(request::succeed)).join();
        assertThat(log).containsExactly("close step", "close outbox");
    }

    @ParameterizedTest
    @EnumSource
    void anActionDoesNotWaitForAClosingThatIsWaitingForTheAction(Closing closing) throws Exception {
        openRequest(outbox -> {
            request.subContainer().get("step");
            gate.pass();
            call(closing).run();
        });
        closeDuringTheAction(request, request::close);
        assertThat(log).containsExactly("close step", "close outbox");
    }

    @Test
    void aCloserOfTheActionsSubContainerMayCloseTheActionsContainer() throws Exception {
        openRequest(outbox -> {
            try (Container sub = request.subContainer()) {
                sub.get("step");
                sub.manage(request);
            }
        });
        new Task<>(Executors.callable(request::succeed)).join();
        assertThat(log).containsExactly("close step", "close outbox");
    }
}
