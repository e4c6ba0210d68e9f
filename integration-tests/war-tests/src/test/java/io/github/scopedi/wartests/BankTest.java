package io.github.scopedi.wartests;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.wartests.Customer.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The bank on a standalone Tomcat, beside a neighbour that shares the server's connection pool. */
@ParameterizedClass(name = "{0}")
@EnumSource(Release.class)
class BankTest {
    private static final String SORRY = "Sorry, that did not work";
    private static final String VISIT = "/neighbour/visit.jsp";

    @AutoClose
    private static Database database;

    private static StandaloneTomcat tomcat;
    private static Wars wars;
    private static Path bank;

    @Parameter
    Release release;

    @AutoClose("shutdownNow")
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private Customer ann;

    @BeforeAll
    static void startDatabase() throws Exception {
        database = new Database();
    }

    @BeforeParameterizedClassInvocation
    static void startTomcat(Release release) throws Exception {
        Path folder =
                Files.createTempDirectory(Path.of("target"), release.name()).toAbsolutePath();
        wars = new Wars(release, folder);
        bank = wars.bank(release.rightJar);
        tomcat = new StandaloneTomcat(release, folder.resolve("base"), database.url());
        assertThat(tomcat.deploy("/neighbour", wars.neighbour())).startsWith("OK");
        deployBank();
        assertThat(tomcat.log()).doesNotContain("WARNING", "SEVERE");
    }

    @AfterParameterizedClassInvocation
    static void stopTomcat() {
        if (tomcat != null) {
            tomcat.close();
        }
    }

    private static void deployBank() throws Exception {
        assertThat(tomcat.deploy("/bank", bank)).as(tomcat.log()).startsWith("OK");
    }

    @BeforeEach
    void logIn() throws Exception {
        database.reset();
        tomcat.clearLog();
        ann = new Customer(tomcat).logIn("ann");
    }

    @AfterEach
    void theNeighbourWorksAndEveryConnectionIsBackInThePool() {
        eventually(() -> assertThat(ann.visitNeighbour(VISIT)).isEqualTo("0 borrowed"));
    }

    @Test
    void onlyTheRightPasswordLeadsToTheUsersOwnAccount() throws Exception {
        Customer bob = new Customer(tomcat);
        assertThat(bob.post("/login", Map.of("name", "bob", "password", "wrong"))
                        .alert())
                .isEqualTo("The name or the password is wrong.");
        assertThat(bob.transfer("ann", 10, "rent")).matches(page -> page.redirectsTo("/login"));

        assertThat(bob.logIn("bob").get("/account/transfers").heading()).isEqualTo("bob has 10000");
        assertThat(ann.get("/account/transfers").heading()).isEqualTo("ann has 10000");
    }

    @Test
    void aTransferIsStoredBeforeItsRedirectAndIsListed() throws Exception {
        assertThat(ann.transfer("bob", 10, "rent")).matches(BankTest::confirmsTransfer);
        assertThat(database.wholeTransfers()).containsExactly("rent");
        ann.transfer("bob", 5, "<b>crêpes</b>");

        Page list = ann.get("/account/transfers");
        assertThat(list.heading()).isEqualTo("ann has 9985");
        assertThat(list.html().select("li").eachText()).containsExactly("10 to bob: rent", "5 to bob: <b>crêpes</b>");
        assertThat(tomcat.log()).isEmpty();
    }

    @Test
    void aRefusedTransferShowsTheFormAgainWithoutTheDebit() throws Exception {
        Page form = ann.transfer("nobody", 10, "rent");

        assertThat(form.status()).isEqualTo(200);
        assertThat(form.alert()).isEqualTo("There is no account named nobody.");
        assertThat(form.heading()).isEqualTo("ann has 10000");
        assertThat(form.html().select("input[value]").eachAttr("value")).containsExactly("nobody", "10", "rent");
        assertThat(database.wholeTransfers()).isEmpty();
        assertThat(tomcat.log()).isEmpty();
    }

    @Test
    void aFailedStatementShowsTheErrorPageAndStoresNothing() throws Exception {
        Page page = ann.transfer("bob", 10, "too long ".repeat(10));

        assertThat(page.status() + " " + page.heading()).isEqualTo("500 " + SORRY);
        assertThat(database.wholeTransfers()).isEmpty();
    }

    @Test
    void aFailedCommitShowsTheErrorPageInPlaceOfTheRedirect() throws Exception {
        ann.transfer("bob", 10, "rent");
        Page page = ann.transfer("bob", 20, "rent");

        assertThat(page.status() + " " + page.heading()).isEqualTo("500 " + SORRY);
        assertThat(page.location()).isEmpty();
        assertThat(database.wholeTransfers()).containsExactly("rent");
    }

    @Test
    void aJspThatShowsItsOwnErrorPageAfterADebitStoresNothing() throws Exception {
        assertThat(ann.post("/account/donate.jsp", Map.of("charity", "nobody")).heading())
                .isEqualTo(SORRY);
        assertThat(database.wholeTransfers()).isEmpty();
        assertThat(tomcat.log()).contains("/bank/account/donate.jsp", "There is no account named nobody.");

        assertThat(ann.post("/account/donate.jsp", Map.of("charity", "bob")).heading())
                .isEqualTo("Thank you");
        assertThat(database.wholeTransfers()).containsExactly("donation");
    }

    @Test
    void redeployingUnderLoadLosesNoConfirmedTransferAndLeavesNoClassLoader() throws Exception {
        AtomicBoolean done = new AtomicBoolean();
        Set<String> confirmed = ConcurrentHashMap.newKeySet();
        List<Future<?>> senders = new ArrayList<>();
        Future<Integer> visits = threads.submit(() -> visitUntil(done));
        for (int round = 0; round < 2; round++) {
            int before = confirmed.size();
            for (int client = 0; client < 3; client++) {
                Customer customer = new Customer(tomcat).logIn("ann");
                String prefix = round + "-" + client + "-";
                senders.add(threads.submit(() -> transferUntilLoggedOut(customer, prefix, confirmed)));
            }
            eventually(() -> assertThat(confirmed).hasSizeGreaterThan(before + 10));
            deployBank();
            senders.forEach(sender -> awaited(sender));
        }
        done.set(true);

        assertThat(database.wholeTransfers()).containsAll(confirmed);
        int visited = awaited(visits);
        assertThat(database.column("select id from visits")).isNotEmpty().hasSize(visited);
        assertNoOldBankIsLeft();
    }

    /** Every third transfer is refused after its debit. The loop ends when the application stops. */
    private static Void transferUntilLoggedOut(Customer customer, String prefix, Set<String> confirmed)
            throws IOException, InterruptedException {
        for (int i = 0; i < 2_000; i++) {
            Page page = customer.transfer(i % 3 == 2 ? "nobody" : "bob", 1, prefix + i);
            if (confirmsTransfer(page)) {
                confirmed.add(prefix + i);
            } else if (page.status() != 200) {
                break;
            }
        }
        return null;
    }

    private int visitUntil(AtomicBoolean done) throws IOException, InterruptedException {
        int visits = 0;
        for (; !done.get() && visits < 20_000; visits++) {
            ann.visitNeighbour(VISIT);
        }
        return visits;
    }

    @Test
    void aTransferThatIsStuckAfterItsDebitIsUndoneByARedeployment() throws Exception {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("select from accounts where name = 'bob' for update");
            Future<Page> stuck = threads.submit(() -> ann.transfer("bob", 10, "rent"));
            eventually(() -> assertThat(database.column("select pid from pg_locks where not granted"))
                    .isNotEmpty());

            deployBank();
            connection.rollback();

            assertThat(awaited(stuck).status()).isEqualTo(500);
        }
        assertThat(database.wholeTransfers()).isEmpty();
        assertThat(ann.logIn("ann").transfer("bob", 10, "rent")).matches(BankTest::confirmsTransfer);
        assertNoOldBankIsLeft();
    }

    @Test
    void theSearchForLeaksFindsAnApplicationThatLeaks() throws Exception {
        tomcat.deploy("/leaky", wars.neighbour());
        ann.visitNeighbour("/leaky/leak.jsp");
        tomcat.undeploy("/leaky");

        assertThat(tomcat.findLeaks()).contains("/leaky");
    }

    @Test
    void theWrongJarStopsTheStartAndNamesTheRightJar() throws Exception {
        assertRefused(wars.bank(release.wrongJar));
    }

    @Test
    void bothJarsStopTheStartInEitherOrder() throws Exception {
        assertRefused(wars.bank(release.rightJar, release.wrongJar));
        assertRefused(wars.bank(release.wrongJar, release.rightJar));
    }

    private void assertRefused(Path war) throws Exception {
        tomcat.clearLog();
        assertThat(tomcat.deploy("/refused", war)).startsWith("FAIL");
        assertThat(tomcat.log())
                .contains("Remove " + release.wrongJar + ", and use only " + release.rightJar + ".")
                .doesNotContain("NoClassDefFoundError");
    }

    private static boolean confirmsTransfer(Page page) {
        return page.redirectsTo("/account/transfers");
    }

    private static void assertNoOldBankIsLeft() {
        eventually(() -> assertThat(tomcat.findLeaks()).doesNotContain("/bank"));
    }
}
