package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.scenarios.ResponseScript.Kind;
import io.github.scopedi.servlet.scenarios.ResponseScript.Step;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IllegalFormatException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Plays generated sequences of response calls three times: without the filter, with a commit that works, and with a commit
 * that fails. {@code -Dscript.seed=N} picks the first seed, and {@code -Dscript.count=N} the length of the long run.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("io.github.scopedi.servlet.engines.Engine#available")
class ResponseDifferentialTest {
    private static final long FIRST_SEED = Long.getLong("script.seed", 0);
    private static final int SHORT_RUN = 150;
    private static final int TOMCAT_CHAR_BUFFER = 8192;

    private static Server server;
    private static Server bareServer;
    private static Site site;
    private static String path;
    private static int bufferSize;

    /** The request that is being played. */
    private static volatile Play play;

    @Parameter
    Engine engine;

    private enum Mode {
        NO_FILTER,
        COMMIT_WORKS,
        COMMIT_FAILS
    }

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws Exception {
        server = engine.start();
        bareServer = engine.start();
        site = new Setup(Registration.REGISTER).module(Transaction.Module.class).deployOn(server);
        for (Site each : List.of(site, new Setup(Registration.NONE).deployOn(bareServer))) {
            path = each.route((request, response) -> play.serve(request, response));
            each.errorPage((request, response) -> response.getWriter().print("sorry"));
            bufferSize = Integer.parseInt(
                    each.call((request, response) -> response.getWriter().print(response.getBufferSize()))
                            .body());
        }
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
        bareServer.close();
    }

    @Test
    void theFilterChangesNoByteAndCommitsExactlyWhenTheStatusIsFinal() throws IOException {
        check(FIRST_SEED, SHORT_RUN);
    }

    @Test
    @Tag("system")
    void theSameHoldsForManyMoreSequences() throws IOException {
        check(FIRST_SEED + SHORT_RUN, Integer.getInteger("script.count", 350));
    }

    private void check(long firstSeed, int count) throws IOException {
        List<String> faults = new ArrayList<>();
        for (long seed = firstSeed; seed < firstSeed + count; seed++) {
            List<Step> script = ResponseScript.generate(seed, engine, bufferSize);
            String fault = faultOf(script);
            if (fault != null) {
                faults.add("\n" + engine + " seed " + seed + ": " + fault + " in " + script);
            }
            Logs.clear();
        }
        assertThat(faults).isEmpty();
        site.awaitIdle();
    }

    private String faultOf(List<Step> script) throws IOException {
        Play bare = new Play(script, Mode.NO_FILTER).run();
        Play works = new Play(script, Mode.COMMIT_WORKS).run();
        Play fails = new Play(script, Mode.COMMIT_FAILS).run();
        if (!works.outcomes.equals(bare.outcomes)) {
            return "the servlet saw " + works.outcomes + " instead of " + bare.outcomes;
        } else if (!works.received.equals(bare.received)) {
            return "the client got " + works.summary() + " instead of " + bare.summary();
        } else if (works.fault != null) {
            return works.fault;
        } else if (works.isSuccess() && !works.committed) {
            return "a success was not committed";
        } else if (fails.isSuccess()) {
            return "a failed commit gave " + fails.summary();
        } else if (fails.committed && (!fails.received.startsWith("HTTP/1.1 500") || fails.hasServletsHeaders())) {
            return "a failed commit left " + fails.summary();
        }
        return null;
    }

    /** One request. Only its own thread writes the fields, until the client has read the response. */
    private final class Play {
        final List<String> outcomes = new ArrayList<>();
        final List<Step> script;
        final Mode mode;
        final CompletableFuture<Void> served = new CompletableFuture<>();
        final Set<String> charsetsOfText = new HashSet<>();
        final List<Integer> sizes = new ArrayList<>();

        volatile InputStream fromServer;
        volatile boolean clientHasRead;
        volatile boolean committed;
        volatile String fault;
        String received;
        List<Step> next;
        long shortestLength = Long.MAX_VALUE;
        boolean redirectedInInclude;
        boolean exceededItsLength;
        boolean commitIsJudged;

        Play(List<Step> script, Mode mode) {
            this.script = script;
            this.mode = mode;
            this.next = script;
        }

        Play run() throws IOException {
            play = this;
            Server asked = mode == Mode.NO_FILTER ? bareServer : server;
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), asked.port())) {
                socket.setSoTimeout((int) Waiting.LIMIT.toMillis());
                fromServer = socket.getInputStream();
                socket.getOutputStream()
                        .write(("GET /app" + path + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                                .getBytes(ISO_8859_1));
                int first = fromServer.read();
                clientHasRead = true;
                received = ((char) first + new String(fromServer.readAllBytes(), ISO_8859_1))
                        .replaceAll("(?m)^(Date|Expires):.*\r\n", "");
                awaited(served);
            }
            return this;
        }

        void serve(HttpServletRequest request, HttpServletResponse response) {
            boolean outermost = next == script;
            try {
                if (outermost && mode != Mode.NO_FILTER) {
                    DI.get(request, Transaction.class).onCommit(open -> commit());
                }
                for (Step step : next) {
                    outcomes.add(outcomeOf(step, request, response) + (response.isCommitted() ? "!" : ""));
                    exceededItsLength |= engine.isJetty() && excessOverLength(response) > 0;
                    if (committed && !commitIsJudged) {
                        commitIsJudged = true;
                        if (!response.isCommitted() && !meetsAListedLimit(response)) {
                            fault = "the status could still change after the commit in " + step;
                        }
                    }
                }
            } finally {
                if (outermost) {
                    served.complete(null);
                }
            }
        }

        private void commit() throws IOException, SQLException {
            committed = true;
            if (clientHasRead || fromServer.available() > 0) {
                fault = "the client had bytes before the commit";
            }
            if (mode == Mode.COMMIT_FAILS) {
                throw new SQLException("refused");
            }
        }

        private String outcomeOf(Step step, HttpServletRequest request, HttpServletResponse response) {
            try {
                note(step, request);
                next = step.inner();
                switch (step.kind()) {
                    case INCLUDE -> request.getRequestDispatcher(path).include(request, response);
                    case FORWARD -> request.getRequestDispatcher(path).forward(request, response);
                    case NAMED_FORWARD ->
                        request.getServletContext().getNamedDispatcher("routes").forward(request, response);
                    default -> step.call().on(response);
                }
                if (step.kind() == Kind.TEXT) {
                    charsetsOfText.add(response.getCharacterEncoding());
                }
                return "ok";
            } catch (IllegalFormatException e) {
                // Once Jetty has rejected a length, its writer has failed and no longer looks at formats.
                return engine.isJetty() && shortestLength < Long.MAX_VALUE ? "ok" : "IllegalFormatException";
            } catch (Exception e) {
                return e.getClass().getSimpleName();
            }
        }

        private void note(Step step, HttpServletRequest request) {
            if (step.kind() == Kind.BYTES || step.kind() == Kind.TEXT) {
                sizes.add(step.size());
            } else if (step.kind() == Kind.LENGTH && step.size() >= 0) {
                shortestLength = Math.min(shortestLength, step.size());
            } else if (step.kind() == Kind.REDIRECT && request.getDispatcherType() == DispatcherType.INCLUDE) {
                redirectedInInclude = true;
            }
        }

        /** The cases in which the manual says that the commit may come before the server sends the status. */
        private boolean meetsAListedLimit(HttpServletResponse response) {
            if (engine.isTomcat()) {
                return shortestLength == 0
                        || charsetsOfText.size() > 1
                        || lastWritesAddUpTo(response.getBufferSize())
                        || lastWritesAddUpTo(2 * TOMCAT_CHAR_BUFFER);
            }
            if (engine.isJetty()) {
                return exceededItsLength || excessOverLength(response) != 0;
            }
            return redirectedInInclude
                    || sizes.stream().mapToLong(size -> 3L * size).sum() > shortestLength;
        }

        /** Returns by how much Jetty's body exceeds its length. Jetty rejects calls on a body that contradicts its length. */
        private long excessOverLength(ServletResponse response) {
            if (response instanceof ServletResponseWrapper wrapper) {
                return excessOverLength(wrapper.getResponse());
            }
            String length = ((HttpServletResponse) response).getHeader("Content-Length");
            try {
                long written =
                        (Long) response.getClass().getMethod("getContentCount").invoke(response);
                return length == null ? 0 : written - Long.parseLong(length);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }

        private boolean lastWritesAddUpTo(int total) {
            int sum = 0;
            for (int i = sizes.size() - 1; i >= 0 && sum < total; i--) {
                sum += sizes.get(i);
            }
            return sum == total;
        }

        boolean isSuccess() {
            return received.startsWith("HTTP/1.1 2") || received.startsWith("HTTP/1.1 3");
        }

        private String headers() {
            return received.substring(0, Math.max(0, received.indexOf("\r\n\r\n")));
        }

        boolean hasServletsHeaders() {
            return headers().contains("success=yes") || headers().contains("Location:");
        }

        String summary() {
            return headers().replace("\r\n", "|") + " and "
                    + (received.length() - headers().length()) + " bytes";
        }
    }
}
