package io.github.scopedi.frameworks;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.javalin.ScopedJavalin;
import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Ledger;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Transaction;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Handler;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.RedirectResponse;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.logging.LogManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JavalinTest {
    /** What the application's own exception handler turns into a redirect. */
    private static final class Retry extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final Container app = Container.builder()
            .install(new ProbeModule(), new Transaction.Module())
            .build();
    private final CompletableFuture<Transaction> transaction = new CompletableFuture<>();
    private Javalin javalin;

    @BeforeAll
    static void silenceLogs() {
        LogManager.getLogManager().reset();
    }

    @AfterEach
    void stop() {
        javalin.stop();
        app.close();
    }

    private Client serve(Consumer<JavalinConfig> recipe, Handler handler) {
        javalin = Javalin.create(config -> {
                    recipe.accept(config);
                    config.routes.before(ctx -> transaction.complete(DI.get(ctx.req(), Transaction.class)));
                    config.routes.post("/", handler);
                })
                .start(Server.HOST, 0);
        return new Client(javalin.port(), "");
    }

    private void recipe(JavalinConfig config) {
        ScopedJavalin.install(config, app);
    }

    private void filterAlone(JavalinConfig config) {
        config.jetty.modifyServletContextHandler(handler -> new DIFilter(app).register(handler.getServletContext()));
    }

    private static void redirectRetries(JavalinConfig config) {
        config.routes.exception(Retry.class, (retry, ctx) -> ctx.redirect("/again"));
    }

    private static Handler throwing(RuntimeException exception) {
        return ctx -> {
            throw exception;
        };
    }

    private static Handler failingLater(RuntimeException exception) {
        return ctx -> ctx.async(() -> {
            throw exception;
        });
    }

    private void assertOutcome(Client client, int status, String... story) {
        assertThat(client.post("/").statusCode()).isEqualTo(status);
        awaited(transaction).assertStory(story);
    }

    @Test
    void commitsAnAnswer() {
        assertOutcome(serve(this::recipe, ctx -> ctx.result("done")), 200, Transaction.COMMITTED);
    }

    @Test
    void commitsAnAsyncAnswer() {
        assertOutcome(serve(this::recipe, ctx -> ctx.async(() -> ctx.result("done"))), 200, Transaction.COMMITTED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailedCommitGives500WithoutTheBody(boolean async) {
        Client client = serve(this::recipe, ctx -> {
            awaited(transaction).onCommit(refused -> {
                throw new IOException("no");
            });
            if (async) {
                ctx.async(() -> ctx.result("booked"));
            } else {
                ctx.result("booked");
            }
        });

        HttpResponse<String> answer = client.post("/");
        assertThat(answer.statusCode()).isEqualTo(500);
        assertThat(answer.body()).doesNotContain("booked");
        awaited(transaction).assertStory(Transaction.ROLLED_BACK);
    }

    @Test
    void anUnhandledExceptionFailsTheContainer() {
        assertOutcome(serve(this::recipe, throwing(new IllegalStateException())), 500, Transaction.ROLLED_BACK);
    }

    @Test
    void withTheFilterAloneAnUnhandledExceptionDoesNot() {
        assertOutcome(serve(this::filterAlone, throwing(new IllegalStateException())), 500);
    }

    @Test
    void anErrorFailsTheContainer() {
        Handler broken = ctx -> {
            throw new LinkageError();
        };

        assertOutcome(serve(this::recipe, broken), 500, Transaction.ROLLED_BACK);
    }

    @Test
    void aFailedFutureFailsTheContainer() {
        assertOutcome(serve(this::recipe, failingLater(new IllegalStateException())), 500, Transaction.ROLLED_BACK);
    }

    @Test
    void aThrownNotFoundKeepsItsStatusAndFailsTheContainer() {
        assertOutcome(serve(this::recipe, throwing(new NotFoundResponse())), 404, Transaction.ROLLED_BACK);
    }

    @Test
    void aNotFoundFromAFutureIsNeitherCommittedNorFailed() {
        assertOutcome(serve(this::recipe, failingLater(new NotFoundResponse())), 404);
    }

    @Test
    void aThrownRedirectCommits() {
        assertOutcome(serve(this::recipe, throwing(new RedirectResponse())), 302, Transaction.COMMITTED);
    }

    @Test
    void anExceptionOfAnAfterHandlerFailsTheContainer() {
        Consumer<JavalinConfig> setup = config -> {
            recipe(config);
            config.routes.after(throwing(new NotFoundResponse()));
        };

        assertOutcome(serve(setup, ctx -> ctx.result("done")), 404, Transaction.ROLLED_BACK);
    }

    @Test
    void anExceptionThatIsAnsweredBelow400Gives500() {
        Consumer<JavalinConfig> setup = this::recipe;

        assertOutcome(
                serve(setup.andThen(JavalinTest::redirectRetries), throwing(new Retry())),
                500,
                Transaction.ROLLED_BACK);
    }

    @Test
    void withTheFilterAloneAnExceptionThatIsAnsweredBelow400Commits() {
        Consumer<JavalinConfig> setup = this::filterAlone;

        assertOutcome(
                serve(setup.andThen(JavalinTest::redirectRetries), throwing(new Retry())), 302, Transaction.COMMITTED);
    }

    @ParameterizedTest
    @CsvSource({"true, 500, rolled back", "false, 302, committed"})
    void anExceptionHandlerMustItselfFailTheContainerOfAFuture(boolean fails, int status, String story) {
        Consumer<JavalinConfig> setup = config -> {
            recipe(config);
            config.routes.exception(Retry.class, (retry, ctx) -> {
                if (fails) {
                    ScopedJavalin.fail(ctx, retry);
                }
                ctx.redirect("/again");
            });
        };

        assertOutcome(serve(setup, failingLater(new Retry())), status, story);
    }

    @Test
    void theApplicationClosesOnceAfterTheServerAndItsBackgroundWork() {
        Ledger ledger = app.get(Ledger.class);
        CompletableFuture<Container> job = new CompletableFuture<>();
        Client client =
                serve(this::recipe, ctx -> job.complete(DI.container(ctx.req()).subContainer()));
        assertThat(client.post("/").statusCode()).isEqualTo(200);

        CompletableFuture<Void> stopping = CompletableFuture.runAsync(javalin::stop);
        eventually(() -> assertThat(javalin.jettyServer().server().isStopping()).isTrue());
        try (Container work = awaited(job)) {
            work.get(Probe.class).usedBy("job");
            assertThat(app.isClosed()).isFalse();
        }
        awaited(stopping);

        assertThat(ledger.probes()).map(Probe::story).containsExactly(List.of("job", Probe.CLOSED));
        assertThat(ledger.openProbesAtClose()).containsExactly(0L);
    }
}
