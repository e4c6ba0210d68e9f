package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Cart;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import io.github.scopedi.servlet.site.Watching;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** How the filter calls a listener, in an application with transactions and sessions. */
@ParameterizedClass(name = "{0}")
@MethodSource("oneRegistration")
class ContainerListenerTest extends OnOwnServer {
    private static final List<String> EVENTS = List.of(
            "opened", "entered", "left", "created", "creationFailed", "holding", "released", "closeFailed", "closed");

    public static final class Parts implements DIModule {
        @Override
        public void configure(Binder binder) {
            JdbcDataSource database = new JdbcDataSource();
            database.setURL("jdbc:h2:mem:");
            binder.install(new Transaction.Module(), new Cart.Module(), JdbcModule.create());
            binder.add(Def.value(DataSource.class, database));
            binder.add(Def.of(deps -> {
                        throw new IOException();
                    })
                    .named("broken")
                    .in(Scope.REQUEST));
        }
    }

    private Site site;

    static Stream<Arguments> oneRegistration() {
        return Engine.available().map(engine -> Arguments.of(engine, Registration.SHORT_WEB_XML));
    }

    @BeforeEach
    void deploy() throws Exception {
        site = setup().module(Parts.class)
                .module(Watching.class)
                .deployOn(server)
                .warmedUp();
    }

    private static void query(Container container) throws SQLException {
        try (Statement statement = container.get(Connection.class).createStatement()) {
            statement.execute("create table if not exists orders (number int)");
        }
    }

    private static Transaction work(HttpServletRequest request) throws SQLException {
        use(request, "servlet");
        query(DI.container(request));
        return DI.get(request, Transaction.class);
    }

    /** Sends requests that cause every event on every kind of thread, and returns what the client has got. */
    private static List<String> responsesOf(Site site) {
        Handler plain = (request, response) -> {
            work(request);
            response.getOutputStream().print("done");
        };
        String target = site.route(plain);
        Stream<Handler> handlers = Stream.of(
                plain,
                (request, response) -> request.getRequestDispatcher(target).forward(request, response),
                (request, response) -> request.startAsync().dispatch(target),
                (request, response) -> {
                    work(request);
                    AsyncContext async = request.startAsync();
                    async.start(async::complete);
                },
                (request, response) -> {
                    work(request);
                    response.getWriter().write("early");
                    response.flushBuffer();
                },
                (request, response) -> {
                    work(request);
                    response.sendError(409);
                },
                (request, response) -> DI.get(request, "broken"),
                (request, response) -> work(request).onCommit(transaction -> {
                    throw new IOException();
                }),
                (request, response) -> DI.container(request).manage(() -> {
                    throw new IOException();
                }),
                (request, response) -> DI.container(request).unitOfWork().run(ContainerListenerTest::query),
                (request, response) -> {
                    DI.get(request, Cart.class);
                    request.getSession().invalidate();
                });
        List<String> responses =
                handlers.map(site::call).map(ContainerListenerTest::describe).toList();
        site.awaitIdle();
        return responses;
    }

    private static String describe(HttpResponse<String> response) {
        return response.statusCode() + " " + response.headers().map().keySet() + " " + response.body();
    }

    @Test
    void aListenerThatThrowsInEveryMethodChangesNoResponseAndNoClosing() throws Exception {
        Site unwatched =
                setup().at("/other").module(Parts.class).deployOn(server).warmedUp();
        List<String> expected = responsesOf(unwatched);
        assertThat(expected)
                .extracting(response -> Integer.valueOf(response.substring(0, 3)))
                .containsExactly(200, 200, 200, 200, 200, 409, 500, 500, 200, 200, 200);

        for (Throwable thrown :
                List.of(new IllegalStateException(), new NoClassDefFoundError(), new OutOfMemoryError())) {
            site.reset();
            Logs.clear();
            Watching.observe(site, (event, container) -> {
                if (!event.equals("entered") || thrown instanceof LinkageError) { // or "left" would never be reached
                    throwUnchecked(thrown);
                }
            });

            assertThat(responsesOf(site)).isEqualTo(expected);
            assertThat(site.stories()).isEqualTo(unwatched.stories());
            List<String> warnings = Logs.ofLibrary().stream()
                    .filter(record -> record.getThrown() == thrown)
                    .map(record -> record.getLevel() + " " + record.getMessage())
                    .toList();
            assertThat(EVENTS)
                    .filteredOn(event -> !event.equals("left"))
                    .allSatisfy(event -> assertThat(warnings)
                            .anyMatch(warning -> warning.startsWith("WARNING") && warning.contains(" in " + event)));
        }
    }

    private static void throwUnchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) thrown;
    }

    /** Collects the events, and the library's classes in which the calling thread has taken a monitor. */
    private record Monitors(Set<String> events, Set<String> lockers) implements Watching.Observer {
        Monitors() {
            this(ConcurrentHashMap.newKeySet(), ConcurrentHashMap.newKeySet());
        }

        @Override
        @SuppressWarnings("deprecation") // Java 17 has no threadId()
        public void hear(String event, Container container) {
            events.add(event);
            long[] thread = {Thread.currentThread().getId()};
            Stream.of(ManagementFactory.getThreadMXBean()
                            .getThreadInfo(thread, true, false)[0]
                            .getLockedMonitors())
                    .map(MonitorInfo::getLockedStackFrame)
                    .filter(frame -> frame != null && frame.getClassName().startsWith("io.github.scopedi."))
                    .forEach(frame -> lockers.add(frame.getClassName().replaceAll(".*\\.", "")));
        }
    }

    @Test
    void theOnlyMonitorThatIsHeldDuringAnEventIsThatOfAWriterWhoseWriteCommits() {
        Monitors monitors = new Monitors();
        Watching.observe(site, monitors);

        responsesOf(site);
        assertThat(monitors.events()).containsExactlyInAnyOrderElementsOf(EVENTS);
        assertThat(monitors.lockers()).isEmpty();

        site.call((request, response) -> {
            work(request);
            response.getWriter().write("x".repeat(response.getBufferSize() * 2));
        });
        assertThat(monitors.lockers()).isSubsetOf("GuardedWriter");
    }

    @Test
    void theRollbackAtTheEndOfARequestRunsEntered() {
        ThreadLocal<Integer> depth = ThreadLocal.withInitial(() -> 0);
        List<Integer> depthsAtRelease = new CopyOnWriteArrayList<>();
        Watching.observe(site, (event, container) -> {
            switch (event) {
                case "entered" -> depth.set(depth.get() + 1);
                case "left" -> depth.set(depth.get() - 1);
                case "released" -> depthsAtRelease.add(depth.get());
                default -> {}
            }
        });

        site.call((request, response) -> {
            query(DI.container(request));
            response.setStatus(409);
        });

        eventually(() -> assertThat(depthsAtRelease).containsExactly(1));
    }
}
