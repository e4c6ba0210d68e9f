package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Transaction;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.ee10.servlet.FilterHolder;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs only in the system tests, on Jetty 12.0.1, which does not tell the end of a request. */
class EarlyJetty12Check {
    @ParameterizedTest
    @ValueSource(ints = {0, 9_000, 100_000})
    void aFailedCommitGives500ThoughTheEndOfARequestIsUnknown(int size) throws Exception {
        Logs.install();
        CompletableFuture<Transaction> transaction = new CompletableFuture<>();
        Container application = Container.builder()
                .install(DI.servletModule(), new Transaction.Module())
                .build();
        ServletContextHandler context = new ServletContextHandler();
        context.addFilter(new FilterHolder(new DIFilter(application)), "/*", EnumSet.allOf(DispatcherType.class));
        context.addServlet(
                new ServletHolder(new HttpServlet() {
                    private static final long serialVersionUID = 1L;

                    @Override
                    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
                        transaction.complete(DI.get(request, Transaction.class).onCommit(open -> {
                            throw new SQLException("refused");
                        }));
                        response.setStatus(201);
                        if (size == 0) {
                            response.setContentLength(0);
                        } else {
                            response.getOutputStream().write(new byte[size]);
                        }
                    }
                }),
                "/*");
        Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        jetty.setHandler(context);
        jetty.start();
        try {
            assertThat(new Client(jetty.getURI().getPort(), "").post("/").statusCode())
                    .isEqualTo(500);
            awaited(transaction).assertStory(Transaction.ROLLED_BACK);
            assertThat(Logs.messagesOfLibrary())
                    .singleElement()
                    .asString()
                    .contains("jetty/12.0.1", "when a request is over");
        } finally {
            jetty.stop();
        }
    }
}
