package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** The page in Chromium. The screenshots of the manual are written to {@code target/screenshots}. */
@Tag("system")
class BrowserIT {
    private ChromeDriver browser;

    @BeforeEach
    void openBrowser() {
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
    void closeBrowser() {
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
            awaitText("#offline", "The server did not answer.");
        }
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
