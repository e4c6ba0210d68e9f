package io.github.scopedi.data;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.data.Accounts;
import com.acme.data.AuditFilter;
import com.acme.data.AuditLog;
import com.acme.data.CheckoutResource;
import com.acme.data.Confirmations;
import com.acme.data.LoginResource;
import com.acme.data.Mailer;
import com.acme.data.Orders;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Crowd;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.inject.Inject;
import jakarta.servlet.Filter;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's recipes for web requests, and the mistakes that they replace, on one server. */
abstract class ShopContract extends OnPostgres {
    /** The mails, each with the orders that were stored when it was sent. */
    private final List<String> mails = new CopyOnWriteArrayList<>();

    /** A resource that gets a repository, and may not need it. */
    @Path("guarded")
    public static final class GuardedResource {
        private final Orders orders;
        private final Theatre theatre;

        @Inject
        GuardedResource(Orders orders, Theatre theatre) {
            this.orders = orders;
            this.theatre = theatre;
        }

        @GET
        public Response refuse(@QueryParam("status") int status) {
            return Response.status(status)
                    .entity("borrowed " + theatre.borrowed())
                    .type("text/plain")
                    .build();
        }

        @POST
        public void upload(InputStream body) throws IOException, SQLException {
            theatre.app().get(Semaphore.class).release();
            orders.add(new String(body.readAllBytes(), UTF_8));
        }
    }

    @Override
    DIModule recipe() {
        Mailer mailer = item -> mails.add(item + " with " + postgres.orders());
        return binder -> binder.allowNarrowerProviders()
                .install(Rest.module(LoginResource.class, CheckoutResource.class, GuardedResource.class))
                .add(Def.wired(Orders.class), Def.wired(Accounts.class), Def.wired(AuditLog.class))
                .add(Def.wired(Confirmations.class), Def.wired(Confirmations.CurrentRequest.class))
                .add(Def.value(Mailer.class, mailer), Def.value(Semaphore.class, new Semaphore(0)));
    }

    @BeforeEach
    void forgetMailsAndLogs() {
        mails.clear();
        Logs.clear();
    }

    @Test
    void aRowThatIsWrittenAfter40KilobytesOfTheResponseIsStoredBeforeItsLastByte() {
        HttpResponse<String> response = theatre.client().get(writeLateOrder("tea"));

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(postgres.orders()).containsExactly("tea");
    }

    @Test
    void ifThatRowCannotBeStoredTheResponseBreaksAndTheLogHasAnError() {
        postgres.execute("insert into orders values ('tea')");

        assertThatThrownBy(() -> theatre.client().exchange(writeLateOrder("tea"), "keep-alive"))
                .isInstanceOf(IOException.class);

        theatre.awaitIdle();
        assertThat(Logs.ofLibrary()).extracting(LogRecord::getLevel).containsExactly(Level.SEVERE);
        assertThat(postgres.orders()).containsExactly("tea");
    }

    private String writeLateOrder(String item) {
        return theatre.serve((request, response) -> {
            response.getWriter().print("x".repeat(40 * 1024));
            response.flushBuffer();
            DI.get(request, Orders.class).add(item);
        });
    }

    @Test
    void aWorkerThatWritesAfterA202IsRefusedAndItsUnitOfWorkIsStored() {
        CompletableFuture<Container> part = new CompletableFuture<>();
        CompletableFuture<Orders> orders = new CompletableFuture<>();
        CompletableFuture<Runnable> queued = new CompletableFuture<>();
        String path = theatre.serve((request, response) -> {
            part.complete(DI.container(request).subContainer());
            orders.complete(DI.get(request, Orders.class));
            awaited(orders).add("early");
            var unused = DI.container(request).unitOfWork().submit(queued::complete, unit -> {
                unit.get(Orders.class).add("by the unit");
                return null;
            });
            response.setStatus(202);
        });

        assertThat(theatre.client().post(path).statusCode()).isEqualTo(202);

        assertThatThrownBy(() -> awaited(orders).add("too late")).hasMessageContaining("UnitOfWork");
        awaited(part).close();
        awaited(queued).run();
        assertThat(postgres.orders()).containsExactly("by the unit", "early");
    }

    @Test
    void theMailFollowsTheCommit() {
        assertThat(theatre.post("checkout", "item=tea").statusCode()).isEqualTo(204);

        eventually(() -> assertThat(mails).containsExactly("tea with [tea]"));
    }

    @Test
    void noMailIsSentForAnOrderWhoseCommitFails() {
        postgres.execute("insert into orders values ('tea')");

        assertThat(theatre.post("checkout", "item=tea").statusCode()).isEqualTo(500);

        theatre.awaitIdle();
        assertThat(mails).isEmpty();
    }

    @Test
    void aSingletonSendsItsMailAfterTheCommitOfTheCurrentRequest() throws IOException {
        assertThat(theatre.statusOf(request -> {
                    theatre.app().get(Confirmations.class).sendAfterCommit("tea");
                    request.get(Orders.class).add("tea");
                }))
                .isEqualTo(200);

        eventually(() -> assertThat(mails).containsExactly("tea with [tea]"));
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 403})
    void aRefusedRequestBorrowsNoConnectionForItsRepository(int status) throws IOException {
        assertThat(theatre.client().exchange("/api/guarded?status=" + status, "close"))
                .isEqualTo(new Client.Answer(status, "borrowed 0"));
    }

    @Test
    void aHalfSentUploadBorrowsNoConnection() throws Exception {
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), theatre.client().uri("/").getPort())) {
            String half =
                    "POST /theatre/api/guarded HTTP/1.1\r\nHost: test\r\nContent-Type: text/plain\r\nContent-Length: 6\r\n\r\ncof";
            socket.getOutputStream().write(half.getBytes(UTF_8));
            assertThat(theatre.app().get(Semaphore.class).tryAcquire(Waiting.LIMIT.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();

            assertThat(theatre.borrowed()).isZero();

            socket.getOutputStream().write("fee".getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 204");
        }
        assertThat(postgres.orders()).containsExactly("coffee");
    }

    @Test
    void everyRequestGetsItsAuditRowWithAPoolOfOne() throws Exception {
        DIModule audited = binder -> binder.add(Def.value(Filter.class, new AuditFilter()));
        try (Theatre small = new Theatre(postgres, engine(), recipe(), audited)) {
            small.pool().setMaximumPoolSize(1);

            Crowd.of(4, 4, number -> {
                boolean fails = number % 2 == 1;
                assertThat(small.statusOf(request -> {
                            request.get(Orders.class).add("item " + number);
                            if (fails) {
                                throw new Theatre.Unmapped();
                            }
                        }))
                        .isEqualTo(fails ? 500 : 200);
            });

            eventually(() -> assertThat(postgres.texts("select failed from audit order by 1"))
                    .containsExactly("f", "f", "t", "t"));
            assertThat(postgres.orders()).containsExactly("item 0", "item 2");
            assertThat(small.closeErrors()).isEmpty();
        }
    }

    @Test
    void failedLoginsAreCountedUntilTheAccountIsLocked() {
        postgres.execute("insert into account values ('ann', md5('secret'))");
        assertThat(theatre.post("login", "name=ann&password=secret").statusCode())
                .isEqualTo(204);

        for (int count = 1; count <= 3; count++) {
            assertThat(theatre.post("login", "name=ann&password=guess").statusCode())
                    .isEqualTo(401);
            assertThat(postgres.texts("select failed_logins from account")).containsExactly(String.valueOf(count));
        }

        assertThat(theatre.post("login", "name=ann&password=secret").statusCode())
                .isEqualTo(401);
    }

    @Test
    void aDaoThatTakesTheDataSourceStoresNothingOfAFailedRequest() throws IOException {
        Theatre.Work work = request -> {
            try (Connection connection = request.get(DataSource.class).getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute(insert(1, Postgres.HALL));
            }
            throw new Theatre.Mapped(409);
        };

        assertOutcome(theatre, work, 409);
    }

    @Test
    void aFormIsShownAgainWithItsMessageAndNothingIsStored() {
        postgres.execute("insert into stock values ('tea', 1), ('milk', 0)");
        assertThat(theatre.post("checkout/form", "item=tea").body()).isEqualTo("Thank you.");

        HttpResponse<String> again = theatre.post("checkout/form", "item=milk");

        assertThat(again.statusCode()).isEqualTo(200);
        assertThat(again.body()).isEqualTo("That item is sold out. Your orders: [tea]");
        theatre.awaitIdle();
        assertThat(postgres.orders()).containsExactly("tea");
        assertThat(Logs.ofLibrary()).isEmpty();
    }

    @Test
    void aDatabaseThatRefusesConnectionsFailsOnlyTheRequestsThatNeedItUntilItIsBack() throws Exception {
        try (Theatre other = new Theatre(postgres, engine(), recipe())) {
            other.pool().setJdbcUrl(postgres.url("postgres", "archive"));
            Theatre.Script needsDatabase = request -> {
                try (Statement statement = request.get(Connection.class).createStatement()) {
                    return String.valueOf(statement.execute("select 1"));
                } catch (SQLException e) {
                    throw new Theatre.Unmapped();
                }
            };
            postgres.execute("alter database archive allow_connections false");
            try {
                assertThat(other.request(needsDatabase).status()).isEqualTo(500);
                assertThat(other.statusOf(request -> request.get(Orders.class))).isEqualTo(200);
            } finally {
                postgres.execute("alter database archive allow_connections true");
            }
            assertThat(other.request(needsDatabase).status()).isEqualTo(200);
        }
    }
}
