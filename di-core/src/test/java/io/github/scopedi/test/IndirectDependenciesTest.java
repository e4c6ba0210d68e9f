package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Action;
import io.github.scopedi.Assisted;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Resource;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What a factory fetches through a container while it runs is a dependency, and so is an {@code @Assisted} argument. In each
 * test the handler is the oldest object and fetches the statement later, so the order of creation alone gives the wrong order.
 */
class IndirectDependenciesTest {
    private final List<String> log = new ArrayList<>();
    private final AtomicReference<Container> captured = new AtomicReference<>();
    private final Def<Resource> connection = committing(resource("connection", log));

    static final class Handler extends Resource {
        final Resolver deps;

        Handler(Resolver deps, List<String> log) {
            super("handler", log);
            this.deps = deps;
        }

        void fetchStatement() {
            deps.provider(Key.of(Object.class).named("statement")).get();
        }
    }

    private <T extends Resource> Def<T> committing(Def<T> definition) {
        return definition.in(Scope.REQUEST).onSuccess(it -> log.add("commit " + it.name));
    }

    private Def<Resource> statement(Action<Resolver> fetch) {
        return committing(Def.of(Resource.class, deps -> {
                    fetch.run(deps);
                    return new Resource("statement", log);
                })
                .named("statement"));
    }

    private Container requestWith(Def<?>... more) {
        log.clear();
        captured.set(Container.builder()
                .add(connection, committing(Def.of(Handler.class, deps -> new Handler(deps, log))))
                .add(Def.value(new Key<List<String>>() {}, log))
                .add(more)
                .build()
                .subContainer());
        return captured.get();
    }

    private void assertDependentsGoFirst(Def<?>... definitions) {
        Container request = requestWith(definitions);
        request.get(Handler.class).fetchStatement();
        request.close();
        assertThat(log).containsExactly("close handler", "close statement", "close connection");

        request = requestWith(definitions);
        request.get(Handler.class).fetchStatement();
        request.succeed();
        assertThat(log).containsExactly("commit handler", "commit statement", "commit connection");
    }

    /** The ways in which a factory can fetch the connection through a container. */
    enum Way {
        NAME,
        KEY,
        TRY_GET,
        FIND,
        ALL,
        PROVIDER,
        UNSCOPED,
        SUB_CONTAINER;

        void fetch(Container container) {
            Key<Resource> key = Key.of(Resource.class).named("connection");
            Object fetched = switch (this) {
                case NAME -> container.get("connection");
                case KEY -> container.get(key);
                case TRY_GET -> container.tryGet(key).value();
                case FIND -> container.find(key).orElseThrow();
                case ALL -> container.all(key).get(0);
                case PROVIDER -> container.provider(key).get();
                case UNSCOPED -> container.unscoped().get(key);
                case SUB_CONTAINER -> {
                    try (Container step = container.subContainer()) {
                        yield step.get(key);
                    }
                }
            };
            assertThat(fetched).isInstanceOf(Resource.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void whatAFactoryFetchesThroughItsContainerIsADependency(Way way) {
        assertDependentsGoFirst(statement(deps -> way.fetch(deps.container())));
    }

    @Test
    void whatAFactoryFetchesThroughACapturedContainerIsADependency() {
        assertDependentsGoFirst(statement(deps -> captured.get().get(connection)));
    }

    @Test
    void anUnsharedObjectDependsOnWhatItsFactoryFetchesThroughTheContainer() {
        assertDependentsGoFirst(
                statement(deps -> deps.container().get(connection)).unshared());
    }

    @Test
    void aDependencyCountsThroughAnUnsharedObjectThatHasNothingToClose() {
        Def<Object> helper = Def.<Object>of(deps -> List.of(deps.container().get(connection)))
                .unshared();
        assertDependentsGoFirst(helper, statement(deps -> deps.get(helper)));
        assertDependentsGoFirst(helper, statement(deps -> deps.container().get(helper)));
    }

    @Test
    void aFetchCountsAfterAnotherFetchOfTheSameFactoryHasFailed() {
        Def<Object> broken = Def.<Object>of(deps -> {
                    throw new IOException();
                })
                .in(Scope.REQUEST);
        assertDependentsGoFirst(broken, statement(deps -> {
            fails(BUILD_FAILED, () -> deps.container().get(broken));
            deps.container().get(connection);
        }));
    }

    @Test
    void anObjectThatExistedBeforeTheFactoryFetchedItIsADependencyToo() {
        Container request = requestWith(statement(deps -> deps.container().get(connection)));
        Handler handler = request.get(Handler.class);
        request.get(connection);
        handler.fetchStatement();
        request.close();
        assertThat(log).containsExactly("close handler", "close statement", "close connection");
    }

    static final class WiredStatement extends Resource {
        @Inject
        WiredStatement(Container container, List<String> log) {
            super("statement", log);
            container.get("connection");
        }
    }

    @Test
    void whatAConstructorFetchesThroughAnInjectedContainerIsADependency() {
        assertDependentsGoFirst(committing(Def.wired(WiredStatement.class).named("statement")));
    }

    @Test
    void whatAFinishedObjectFetchesThroughTheContainerIsNoDependency() {
        Container request = requestWith();
        request.get(Handler.class).deps.container().get(connection);
        request.close();
        assertThat(log).containsExactly("close connection", "close handler");
    }

    static final class Prepared extends Resource {
        final Object argument;

        @Inject
        Prepared(@Assisted Object argument, List<String> log) {
            super("statement", log);
            this.argument = argument;
        }
    }

    record Query(@Assisted Object argument) {}

    interface Statements {
        Prepared prepare(Object argument);

        Query query(Object argument);
    }

    @Test
    void anAssistedArgumentClosesAfterTheProduct() {
        Def<Statements> unshared = Def.assisted(Statements.class);
        for (Def<Statements> statements : List.of(unshared, unshared.in(Scope.REQUEST))) {
            Container request = requestWith(statements);
            Handler handler = request.get(Handler.class);
            handler.deps.get(statements).prepare(request.get(connection));
            request.close();
            assertThat(log).containsExactly("close handler", "close statement", "close connection");
        }
    }

    @Test
    void anAssistedArgumentThatIsUnsharedOrManagedClosesAfterTheProduct() {
        Def<Resource> socket = resource("socket", log).unshared();
        for (Function<Container, Resource> source : List.<Function<Container, Resource>>of(
                request -> request.get(socket), request -> request.manage(new Resource("socket", log)))) {
            Container request = requestWith(socket, Def.assisted(Statements.class));
            request.get(Handler.class).deps.get(Statements.class).prepare(source.apply(request));
            request.close();
            assertThat(log).containsExactly("close handler", "close statement", "close socket");
        }
    }

    @Test
    void anAssistedArgumentSucceedsAndClosesAfterTheObjectThatCreatedTheProduct() {
        for (BiConsumer<Statements, Object> create :
                List.<BiConsumer<Statements, Object>>of(Statements::prepare, Statements::query)) {
            Container request = requestWith(Def.assisted(Statements.class));
            create.accept(request.get(Handler.class).deps.get(Statements.class), request.get(connection));
            request.succeed();
            request.close();
            assertThat(log)
                    .startsWith("commit handler", "commit connection", "close handler")
                    .endsWith("close connection");
        }
    }

    @Test
    void anAssistedArgumentThatTheContainerDoesNotOwnStaysOpen() {
        Container request = requestWith(Def.assisted(Statements.class));
        request.get(Handler.class).deps.get(Statements.class).prepare(new Resource("the caller's", log));
        request.close();
        assertThat(log).containsExactly("close handler", "close statement");
    }

    @Test
    void anObjectThatPassesItselfAsAnAssistedArgumentClosesOnce() {
        Container request = requestWith(Def.assisted(Statements.class));
        Handler handler = request.get(Handler.class);
        handler.deps.get(Statements.class).prepare(handler);
        request.close();
        assertThat(log).containsExactlyInAnyOrder("close handler", "close statement");
    }
}
