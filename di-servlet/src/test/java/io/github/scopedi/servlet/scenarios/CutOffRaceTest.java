package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Crowd;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Rows;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketException;
import java.sql.SQLException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A worker's commit fails after the headers have left, just as the dispatch that has started the worker returns. */
@Tag("system")
@ParameterizedClass(name = "{0}")
@MethodSource("inCode")
class CutOffRaceTest extends OnOwnServer {
    private static final String LAST_CHUNK = "\r\n0\r\n\r\n";

    static Stream<Arguments> inCode() {
        return Engine.available().map(engine -> Arguments.of(engine, Registration.REGISTER));
    }

    @Test
    void noClientReadsTheResponseToItsEndAfterAnActionHasFailed() throws Exception {
        assertEveryResponseIsCutOff(Transaction.Module.class, CutOffRaceTest::addFailingAction);
    }

    @Test
    void noClientReadsTheResponseToItsEndAfterAParticipantHasFailed() throws Exception {
        assertEveryResponseIsCutOff(
                Rows.Module.class, request -> DI.get(request, Rows.class).write(Rows.BAD));
    }

    @Test
    void noClientReadsTheResponseToItsEndAfterAnActionHasFailedBesideAnIdleParticipant() throws Exception {
        assertEveryResponseIsCutOff(ActionAndParticipant.class, CutOffRaceTest::addFailingAction);
    }

    public static final class ActionAndParticipant implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(new Transaction.Module(), new Rows.Module());
        }
    }

    private static void addFailingAction(ServletRequest request) {
        DI.get(request, Transaction.class).onCommit(open -> {
            throw new SQLException("refused");
        });
    }

    private void assertEveryResponseIsCutOff(Class<? extends DIModule> module, Consumer<ServletRequest> work)
            throws Exception {
        Site site = setup().module(module).deployOn(server);
        String path = site.route((request, response) -> {
            response.flushBuffer();
            work.accept(request);
            AsyncContext async = request.startAsync();
            async.start(async::complete);
            // No latch can stop the worker inside the filter, so the dispatch returns at many different moments.
            for (int spins = ThreadLocalRandom.current().nextInt(20_000); spins > 0; spins--) {
                Thread.onSpinWait();
            }
        });
        AtomicInteger successes = new AtomicInteger();

        Crowd.of(2, 4000, unused -> successes.addAndGet(isComplete(site, path) ? 1 : 0));

        assertThat(successes).hasValue(0);
    }

    private static boolean isComplete(Site site, String path) throws IOException {
        try (Socket socket = site.client().connect(path)) {
            InputStream response = new BufferedInputStream(socket.getInputStream());
            StringBuilder read = new StringBuilder();
            for (int next = response.read(); next >= 0; next = response.read()) {
                if (read.append((char) next).indexOf(LAST_CHUNK) >= 0) {
                    return true;
                }
            }
            return false;
        } catch (SocketException reset) {
            return false;
        }
    }
}
