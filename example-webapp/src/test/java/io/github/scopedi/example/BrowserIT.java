package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** The page in Chromium. The screenshots of the manual are written to {@code target/screenshots}. */
@Tag("system")
class BrowserIT {
    private static final String UNREACHABLE = "The server cannot be reached.";
    private static final String SEND_AGAIN = " Send the same transfer again. The money will move only once.";
    private static final String BALANCES = "#accounts td:last-child";

    private static ChromeDriver browser;

    private Options options;
    private LedgerServer server;

    @BeforeAll
    static void openBrowser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Machine.program("chromium").toFile())
                .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync")
                .addArguments("--disable-background-networking", "--disable-component-update")
                .addArguments("--disable-dev-shm-usage", "--hide-scrollbars", "--window-size=1200,780")
                .addArguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox"); // Chromium does not start as root otherwise.
        }
        ChromeDriverService driver = new ChromeDriverService.Builder()
                .usingDriverExecutable(Machine.program("chromedriver").toFile())
                .build();
        browser = new ChromeDriver(driver, options);
    }

    @AfterEach
    void leaveThePage() {
        browser.get("about:blank");
        browser.manage().logs().get(LogType.BROWSER); // Reading the log empties it.
        if (server != null) {
            server.close();
        }
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void transfersSendsTheBurstAndOpensTheInspectorByKeyboardAlone(@TempDir Path directory) throws Exception {
        try (PostgresServer postgres = new PostgresServer(directory);
                Node node = new Node(postgres.database().environment(), "--port=0")) {
            browser.get(node.client().uri().toString());
            awaitText("#empty", "No accounts yet. Open two, then move money between them.");

            type(Keys.TAB, Keys.TAB);
            openAccount("Salary", "2400");
            openAccount("Rent", "0");
            openAccount("<b>Holiday</b>", "310,5");
            type(Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, "850.25", Keys.ENTER);
            awaitText("#transfer output", "Sent 850.25 from account 1 to account 2.");
            awaitText("#accounts tr", "1 Salary 1549.75", "2 Rent 850.25", "3 <b>Holiday</b> 310.50");
            assertThat(browser.findElements(By.tagName("b"))).isEmpty();
            assertThat(node.client().balance(2)).isEqualTo(85_025);

            // The lock holds the burst still, so that the borrowed connections are certain to be seen.
            try (Connection lock = postgres.database().hold("LOCK TABLE accounts")) {
                type(Keys.TAB, Keys.TAB, Keys.ENTER);
                awaitText("#active, #idle, #openRequests", "5", "5", "6");
                lock.rollback();
            }
            awaitText("#burst output", "All answered. Most connections seen borrowed at once: 5.");
            awaitText("#active, #idle, #openRequests", "0", "10", "1");
            screenshot("ledger.png");

            browser.findElement(By.linkText("Open the inspector")).sendKeys(Keys.ENTER);
            Machine.await("the inspector")
                    .until(() -> !browser.findElements(By.tagName("svg")).isEmpty());
            assertThat(browser.findElement(By.tagName("svg")).getText())
                    .contains("pool", "connection", "TransferServlet");
            browser.findElement(By.linkText("Dependency graph")).sendKeys(Keys.ENTER);
            screenshot("inspector.png");
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                    .noneMatch(entry -> entry.getLevel().equals(Level.SEVERE));
        }
    }

    @Test
    void showsRefusalsLargeBalancesMoreAccountsAndALostServer() throws Exception {
        try (Node node = new Node(Map.of(), "--port=0")) {
            Client client = node.client();
            client.open("Poor", 1);
            client.open("Rich", Long.MAX_VALUE - 1);
            Crowd.run(99, turn -> client.open("Filler", 0));
            browser.get(client.uri().toString());
            awaitText(
                    "#accounts tr:nth-child(2), #accounts tr:last-child",
                    "2 Rich 92233720368547758.06",
                    "100 Filler 0.00");

            browser.findElement(By.id("more")).sendKeys(Keys.ENTER);
            awaitText("#accounts tr:last-child", "101 Filler 0.00");

            browser.findElement(By.name("amount")).sendKeys("0.02", Keys.ENTER);
            awaitText("#transfer output.error", "Account 1 does not have enough money.");

            node.sigkill();
            awaitText("#offline", UNREACHABLE);
        }
    }

    @Test
    void saysThatTheServerCannotBeReachedAndRecoversByItself() throws Exception {
        openLedger("jdbc:h2:mem:restarted;DB_CLOSE_DELAY=-1");
        server.close();

        amount().sendKeys("12.50", Keys.ENTER);
        awaitText("#transfer output.error", UNREACHABLE + SEND_AGAIN);
        awaitText("#offline, #stale", "Not up to date. " + UNREACHABLE, UNREACHABLE);

        server = ApiSuite.startNode(options);
        awaitText("#offline, #stale", "", "");
        awaitText("#transfer output", "The server is back, but had sent no response." + SEND_AGAIN);
        amount().sendKeys(Keys.ENTER);
        awaitText(BALANCES, "9999987.50", "12.50");
    }

    @Test
    void aTransferThatHangsTimesOutAndIsNotMadeTwice() throws Exception {
        Database database = openLedger("jdbc:h2:mem:hanging");
        browser.executeScript("""
                window.realTimeout = AbortSignal.timeout.bind(AbortSignal);
                AbortSignal.timeout = (milliseconds) => realTimeout(milliseconds / 15);""");

        try (Connection lock = database.lockAccount(1)) {
            amount().sendKeys("5", Keys.ENTER);
            Machine.await("the time-out")
                    .until(() -> texts("#transfer output").get(0).endsWith(SEND_AGAIN));
            lock.rollback();
        }
        browser.executeScript("AbortSignal.timeout = realTimeout");
        awaitText(BALANCES, "9999995.00", "5.00");

        amount().sendKeys(Keys.ENTER);
        awaitText(
                "#transfer output",
                "Your earlier attempt had already sent 5.00 from account 1 to account 2. Nothing was sent again.");
        awaitIdle();
        amount().sendKeys("5", Keys.ENTER);
        awaitText(BALANCES, "9999990.00", "10.00");
    }

    @Test
    void takesAnAmountThatHasOneMeaningAndOtherwiseSaysWhatToType() throws Exception {
        openLedger("jdbc:h2:mem:amounts");
        Map<String, List<String>> spellings = Map.of(
                "Sent 1000.00 from",
                        List.of("1,000.00", "1.000,00", "1 000", "1\u202f000,0", "1'000.00", " $1000. ", "1000 €"),
                "Sent 0.50 from", List.of(".5", "0,50", "０.５"),
                "Sent 1234567.00 from", List.of("1,234,567", "1.234.567", "12,34,567.00"),
                "1,000 has two meanings. Type 1000 if", List.of("1,000"),
                "1.234 has two meanings. Type 1234 if", List.of("1.234"),
                "Type an amount of at least 0.01.", List.of("0", "0.00"),
                "Type an amount of at most 92233720368547758.07.", List.of("92233720368547758.08"),
                "Type an amount such as 12.50",
                        List.of("-5", "ten", "1e3", "0.125", "1,00,0", "1,000,00", "1 2", ".", " "));

        spellings.forEach((result, typed) -> typed.forEach(text -> {
            amount().clear();
            amount().sendKeys(text, Keys.ENTER);
            awaitIdle();
            assertThat(texts("#transfer output").get(0)).as(text).startsWith(result);
        }));

        assertThat(new Client(server.uri()).balance(2)).isEqualTo(7 * 100_000 + 3 * 50 + 3 * 123_456_700);
    }

    @Test
    void keepsWhatIsTypedWhileATransferIsBeingSent() throws Exception {
        Database database = openLedger("jdbc:h2:mem:typing");

        try (Connection lock = database.lockAccount(1)) {
            amount().sendKeys("10", Keys.ENTER, "20");
            browser.findElement(By.name("to")).sendKeys(Keys.UP);
            lock.rollback();
        }

        awaitText("#transfer[aria-busy=false] output", "Sent 10.00 from account 1 to account 2.");
        assertThat(amount().getDomProperty("value")).isEqualTo("20");
        assertThat(browser.findElement(By.name("to")).getDomProperty("value")).isEqualTo("1");
    }

    @Test
    void showsATransferFromAnotherTab() throws Exception {
        openLedger("jdbc:h2:mem:tabs");
        String first = browser.getWindowHandle();

        browser.switchTo().newWindow(WindowType.TAB).get(server.uri().toString());
        awaitText(BALANCES, "10000000.00", "0.00");
        amount().sendKeys("7", Keys.ENTER);
        awaitText(BALANCES, "9999993.00", "7.00");
        browser.close();

        browser.switchTo().window(first);
        awaitText(BALANCES, "9999993.00", "7.00");
        new Client(server.uri()).transfer(1, 2, 100);
        awaitText(BALANCES, "9999992.00", "8.00");
    }

    /** Starts a node with two accounts in this process, and shows its page. */
    private Database openLedger(String url) throws IOException {
        Database database = new Database(url, "ledger", "");
        options = Options.parse(database.environment(), "--port=" + Machine.freePort());
        server = ApiSuite.startNode(options);
        Client client = new Client(server.uri());
        client.open("From", 1_000_000_000);
        client.open("To", 0);
        browser.get(client.uri().toString());
        awaitText(BALANCES, "10000000.00", "0.00");
        return database;
    }

    private WebElement amount() {
        return browser.findElement(By.name("amount"));
    }

    private void awaitIdle() {
        Machine.await("the form")
                .until(() -> texts("#transfer[aria-busy=false]").size() == 1);
    }

    private void openAccount(String name, String balance) {
        type(name, Keys.TAB, balance, Keys.ENTER);
        Machine.await("the account " + name)
                .until(() -> texts("#open[aria-busy=false] output").toString().contains(name));
    }

    private void type(CharSequence... keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    private void awaitText(String selector, String... expected) {
        Machine.await(selector)
                .ignoreException(StaleElementReferenceException.class)
                .untilAsserted(() -> assertThat(texts(selector)).containsExactly(expected));
    }

    private List<String> texts(String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    private void screenshot(String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "screenshots"));
        Files.write(folder.resolve(name), browser.getScreenshotAs(OutputType.BYTES));
    }
}
