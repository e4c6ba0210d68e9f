package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static io.github.scopedi.test.RecordingParticipant.participant;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.LateSupplier;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

@SuppressWarnings("try") // an Entered only has to be closed
class ListenersTest {
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.WARNING);

    private ContainerBuilder builder(Def<?>... definitions) {
        return Container.builder()
                .logger(logger)
                .listen(new RecordingListener(log))
                .add(definitions);
    }

    /** Returns an application whose start is no longer in the log. */
    private Container app(Def<?>... definitions) {
        Container app = builder(definitions).build();
        log.clear();
        return app;
    }

    private Def<Resource> inRequest(String name, String... needs) {
        return resource(name, log, needs).in(Scope.REQUEST);
    }

    private List<String> events(String... kinds) {
        return log.stream()
                .filter(event -> List.of(kinds).contains(event.split(" ", 2)[0]))
                .toList();
    }

    @Test
    void aListenerHearsTheWholeLifeOfARequest() {
        Container app = app(
                resource("pool", log),
                inRequest("connection", "pool").eager().onSuccess(connection -> log.add("commit")));

        try (Container request = app.subContainer(unused -> log.add("setup"))) {
            request.succeed();
        }

        assertThat(String.join(", ", log))
                .isEqualTo("opened request, setup, entered request, holding pool, created pool in app,"
                        + " holding connection, created connection in request, left request,"
                        + " entered request, commit, left request,"
                        + " entered request, close connection, released connection, left request,"
                        + " closed request SUCCEEDED");
    }

    @Test
    void theApplicationIsOpenedBeforeItsEagerObjectsAndClosedLast() {
        builder(resource("pool", log).eager()).build().close();

        assertThat(String.join(", ", log))
                .isEqualTo("opened app, entered app, holding pool, created pool in app, left app,"
                        + " entered app, close pool, released pool, left app, closed app SUCCEEDED");
    }

    @Test
    void aFailedStartIsClosedAsFailed() {
        Def<String> broken = Def.of(String.class, deps -> {
                    throw new IOException();
                })
                .eager();

        fails(BUILD_FAILED, builder(broken)::build);

        assertThat(events("opened", "creationFailed", "closed"))
                .containsExactly("opened app", "creationFailed String: IOException", "closed app FAILED");
    }

    @Test
    void hiddenContainersAreNotHeardOf() {
        Container app = app(resource("pool", log), inRequest("connection", "pool"));

        app.verify();
        app.unscoped().get("connection");
        app.clean();

        assertThat(log).noneMatch(event -> event.contains("request") || event.matches("(holding|released) conn.*"));
        assertThat(log).contains("created pool in app", "close connection");
    }

    @Test
    void sessionsChildrenAndUnitsAreHeardOfButNotTheFinder() {
        List<Container> session = new ArrayList<>();
        Container app = builder(resource("cart", log).in(Scope.SESSION))
                .lazyScope(Scope.SESSION, deps -> session.get(0))
                .build();
        session.add(app.open(Scope.SESSION, unused -> {}));
        app.child("plugin").close();
        app.unitOfWork().run(unit -> unit.get("cart"));
        app.close();

        assertThat(String.join(", ", events("opened", "created", "closed")))
                .isEqualTo("opened app, opened session, opened app, closed app SUCCEEDED, opened request,"
                        + " created cart in session, closed request SUCCEEDED, closed session SUCCEEDED,"
                        + " closed app SUCCEEDED");
    }

    @Test
    void aChildsListenerHearsOnlyOfTheChildAndOfWhatIsBelowIt() {
        Container app = Container.builder().build();
        Container child = app.child("plugin", binder -> binder.listen(new RecordingListener(log)));

        app.subContainer().close();
        child.subContainer().close();
        app.close();

        assertThat(events("opened", "closed"))
                .containsExactly("opened app", "opened request", "closed request SUCCEEDED", "closed app SUCCEEDED");
    }

    @Test
    void aRefusedContainerIsNeverOpened() {
        Container app = app();
        app.close();
        log.clear();

        fails(CLOSED, app::subContainer);

        assertThat(log).isEmpty();
    }

    @Test
    void aListenerThatIsAddedTwiceHearsEachEventOnce() {
        RecordingListener listener = new RecordingListener(log);
        Container.builder().listen(listener).listen(listener).build();

        assertThat(events("opened")).hasSize(1);
    }

    @Nested
    class Outcomes {
        private final Container request = app(
                        inRequest("order").onSuccess(order -> {}), participant("transaction", log))
                .subContainer();

        private String outcome() {
            request.close();
            return events("closed").get(0).replace("closed request ", "");
        }

        @Test
        void aContainerWithNothingToCommitSucceedsWithoutACommit() {
            assertThat(outcome()).isEqualTo("SUCCEEDED");
        }

        @Test
        void aPendingActionIsUncommitted() {
            request.get("order");
            assertThat(outcome()).isEqualTo("UNCOMMITTED");
        }

        @Test
        void aWriteAfterTheLastCommitIsUncommitted() {
            request.get(RecordingParticipant.class).write();
            request.succeed();
            request.get(RecordingParticipant.class).write();
            assertThat(outcome()).isEqualTo("UNCOMMITTED");
        }

        @Test
        void committedWorkSucceeds() {
            request.get("order");
            request.get(RecordingParticipant.class).write();
            request.succeed();
            assertThat(outcome()).isEqualTo("SUCCEEDED");
        }

        @Test
        void rollbackOnlyIsUncommitted() {
            request.setRollbackOnly();
            request.succeed();
            assertThat(outcome()).isEqualTo("UNCOMMITTED");
        }

        @Test
        void aFailureWinsEvenAfterACommit() {
            request.succeed();
            request.setRollbackOnly();
            request.fail(new IOException());
            assertThat(outcome()).isEqualTo("FAILED");
        }
    }

    @Nested
    class Entering {
        @Test
        void theResultIsClosedOnceAndInReverseOrder() {
            ContainerListener inner = new ContainerListener() {
                @Override
                public Container.Entered entered(Container container) {
                    return () -> log.add("inner left");
                }
            };
            Container request = builder().listen(inner).build().subContainer();
            log.clear();

            Container.Entered entered = request.enter();
            entered.close();
            entered.close();

            assertThat(log).containsExactly("entered request", "inner left", "left request");
        }

        @Test
        void aUnitAndItsCallbacksRunEntered() {
            app().unitOfWork().run(unit -> {
                log.add("work");
                unit.afterSuccess(() -> log.add("mail"));
            });

            assertThat(String.join(", ", log))
                    .isEqualTo("opened request, entered request, work, entered request, mail, left request,"
                            + " closed request SUCCEEDED, left request");
        }

        @Test
        void aContainerThatHasClosedIsNotEntered() {
            Container request = app().subContainer();
            request.close();

            request.enter().close();

            assertThat(events("entered")).isEmpty();
        }
    }

    @Nested
    class Holding {
        @Test
        void objectsWithNothingToCloseAreNotHeld() {
            Container app = app(
                    Def.of(String.class, deps -> "plain").onSuccess(text -> {}),
                    resource("kept", log).keepOpen(),
                    Def.value(new Resource("value", log)).named("value"),
                    Def.of(deps -> deps.get("kept")).named("passed on"));

            app.verify();
            app.succeed();
            app.close();

            assertThat(events("holding", "released")).isEmpty();
            assertThat(events("created")).hasSize(3).noneMatch(event -> event.contains("value"));
        }

        @Test
        void aManagedResourceIsNamedByItsClassAndALambdaByItsHost() {
            Container app = app();
            app.manage(new Resource("any", log));
            app.<AutoCloseable>manage(() -> {});
            app.close();

            assertThat(events("holding", "released"))
                    .containsExactly("holding Resource", "holding Holding", "released Holding", "released Resource");
        }

        @Test
        void aResourceThatIsManagedAndReturnedIsHeldOnce() {
            Container app = app(Def.of(Resource.class, deps -> deps.manage(new Resource("both", log))));
            app.get(Resource.class);
            app.close();

            assertThat(events("holding", "close", "released"))
                    .containsExactly("holding Resource", "close both", "released Resource");
        }

        @Test
        void anObjectWhoseOnInitFailsIsHeldAndReleased() {
            Container app = app(resource("pool", log).onInit(pool -> {
                throw new IOException();
            }));

            fails(BUILD_FAILED, () -> app.get("pool"));

            assertThat(log)
                    .containsExactly("holding pool", "close pool", "released pool", "creationFailed pool: IOException");
        }

        @Test
        void aResourceThatComesTooLateIsHeldAndReleased() {
            Container request = app().subContainer();
            request.close();
            log.clear();

            fails(CLOSED, () -> request.manage(new Resource("late", log)));

            assertThat(log).containsExactly("holding Resource", "close late", "released Resource");
        }

        @Test
        void failuresOfClosersAndCallbacksAreHeardOf() {
            Container app = app(resource("pool", log).closeWith(pool -> {
                throw new IOException("stuck");
            }));
            app.get("pool");
            app.afterClose(() -> {
                throw new IOException("no mail");
            });

            fails(CLOSE_FAILED, app::close);

            assertThat(events("closeFailed", "released", "closed"))
                    .containsExactly(
                            "closeFailed pool: stuck",
                            "released pool",
                            "closeFailed afterClose: no mail",
                            "closed app SUCCEEDED");
        }

        @Test
        void aParticipantThatFailsToEndIsNamedByItsClassBecauseItsTextMayDifferEachTime() {
            Container request = app(participant("transaction", log)).subContainer();
            request.get("transaction", RecordingParticipant.class).failIn("end", new IOException("gone"));

            fails(CLOSE_FAILED, request::close);

            assertThat(events("closeFailed")).containsExactly("closeFailed RecordingParticipant: gone");
        }

        @Test
        void aParticipantReportsItsOwnResource() {
            Container request = app(participant("transaction", log)).subContainer();
            request.get("transaction");
            Containers.holding(request, "socket");
            Containers.released(request, "socket");
            request.close();

            assertThat(events("holding", "released")).containsExactly("holding socket", "released socket");
        }
    }

    @Test
    void aFailedDependencyFailsItsDependentWithTheSameCause() {
        Def<Object> broken = Def.of(deps -> {
            throw new IOException();
        });
        Container app = app(broken.named("pool"), resource("orders", log, "pool"));

        fails(BUILD_FAILED, () -> app.get("orders"));

        assertThat(log).containsExactly("creationFailed pool: IOException", "creationFailed orders: IOException");
    }

    @Test
    void aListenerThatThrowsErrorsChangesNothingAndSilencesNoOtherListener() {
        ContainerListener broken = (ContainerListener) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ContainerListener.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("hashCode")) {
                        return 1;
                    }
                    throw new AssertionError(method.getName());
                });
        Container app = Container.builder()
                .logger(logger)
                .listen(broken)
                .listen(new RecordingListener(log))
                .add(inRequest("order").onSuccess(order -> log.add("commit")))
                .build();

        app.unitOfWork().run(unit -> unit.get("order"));

        assertThat(log).containsSubsequence("created order in request", "commit", "close order");
        assertThat(log).contains("closed request SUCCEEDED");
        assertThat(logger.lines).allMatch(line -> line.startsWith("WARNING The listener "));
        assertThat(logger.exceptions.stream().map(Throwable::getMessage).distinct())
                .containsExactly("opened", "entered", "holding", "created", "released", "closed");
    }

    @Test
    void aListenerMayReturnNullOrAResultThatThrows() {
        Container app = Container.builder()
                .logger(logger)
                .listen(new ContainerListener() {
                    @Override
                    public Container.@Nullable Entered entered(Container container) {
                        return container.parent().isEmpty()
                                ? null
                                : () -> {
                                    throw new IllegalStateException("leaving");
                                };
                    }
                })
                .build();

        app.subContainer().enter().close();

        assertThat(logger.exceptions).extracting(Throwable::getMessage).containsExactly("leaving");
    }

    @Nested
    class Threads {
        private final Gate gate = new Gate();

        private void pass(Container container) {
            try {
                if (container.parent().isPresent()) {
                    gate.pass();
                }
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        }

        private Container appWithFirst(ContainerListener first) {
            return Container.builder()
                    .listen(first)
                    .listen(new RecordingListener(log))
                    .build();
        }

        private void closeWhileTheListenerWaits(Container app, Task<?> other) throws Exception {
            gate.awaitReached();
            Task<?> closing = new Task<>(Executors.callable(app::close)).blocked();
            gate.open();
            closing.join();
            other.join();

            assertThat(events("opened", "closed"))
                    .map(event -> event.replaceAll(" [A-Z]+", "")) // a request that is cut short may or may not fail
                    .containsExactly("opened app", "opened request", "closed request", "closed app");
        }

        @Test
        void closingTheParentWaitsUntilAllListenersHaveHeardOfANewContainer() throws Exception {
            Container app = appWithFirst(new ContainerListener() {
                @Override
                public void opened(Container container) {
                    pass(container);
                }
            });

            closeWhileTheListenerWaits(app, new Task<>(() -> fails(CLOSED, app::subContainer)));
        }

        @Test
        void theParentIsClosedAfterASubContainerThatAnotherThreadCloses() throws Exception {
            Container app = appWithFirst(new ContainerListener() {
                @Override
                public void closed(Container container, Outcome outcome) {
                    pass(container);
                }
            });

            closeWhileTheListenerWaits(app, new Task<>(Executors.callable(app.subContainer()::close)));
        }

        @Test
        void aListenerMayCloseTheApplicationWhenARequestHasClosed() {
            Container app = builder()
                    .listen(new ContainerListener() {
                        @Override
                        public void closed(Container container, Outcome outcome) {
                            container.parent().ifPresent(Container::close);
                        }
                    })
                    .build();

            app.subContainer().close();

            assertThat(events("closed")).containsExactly("closed request SUCCEEDED", "closed app SUCCEEDED");
        }

        @Test
        void aListenerThatWaitsInCreatedKeepsNoOtherThreadFromTheObject() throws Exception {
            Container request = Container.builder()
                    .add(inRequest("order"))
                    .listen(new ContainerListener() {
                        @Override
                        public void created(Container owner, Def<?> definition, Duration took) {
                            pass(owner);
                        }
                    })
                    .build()
                    .subContainer();
            Task<Object> first = new Task<>(() -> request.get("order"));
            gate.awaitReached();

            Object order = request.get("order");
            gate.open();

            assertThat(first.join()).isSameAs(order);
        }
    }

    @Nested
    class Labels {
        private final List<Optional<String>> atOpening = new ArrayList<>();
        private final Container app = Container.builder()
                .listen(new ContainerListener() {
                    @Override
                    public void opened(Container container) {
                        atOpening.add(container.label());
                    }
                })
                .build();

        private final LateSupplier message = new LateSupplier() {
            @Override
            public @Nullable Object supply(Def<?> definition) {
                return null;
            }

            @Override
            public String label() {
                return "message 7";
            }
        };

        @Test
        void aUnitHasItsNameFromTheStartAndPassesItToItsSubContainersButNotToItsUnits() {
            Container unit = app.unitOfWork().named("nightly").call(container -> {
                container.subContainer().close();
                container.unitOfWork().run(inner -> {});
                return container;
            });

            assertThat(atOpening.stream().map(label -> label.orElse("none")))
                    .containsExactly("none", "nightly", "nightly", "none");
            assertThat(unit.label()).contains("nightly");
        }

        @Test
        void anIntegrationLabelsItsContainerAlsoThroughAWrapper() {
            Container wrapper = (Container) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {Container.class},
                    (proxy, method, arguments) -> method.invoke(app, arguments));
            atOpening.clear();

            Containers.openWithLateSupply(app, message, unused -> {});
            Containers.openWithLateSupply(wrapper, message, unused -> {});

            assertThat(atOpening).containsExactly(Optional.of("message 7"), Optional.of("message 7"));
        }
    }
}
