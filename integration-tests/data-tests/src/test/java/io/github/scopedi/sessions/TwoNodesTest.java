package io.github.scopedi.sessions;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Client;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Two Jetty processes share Jetty's JDBC session store. State in an attribute travels, and session objects do not. */
class TwoNodesTest extends OnPostgres {
    private final List<Process> started = new ArrayList<>();

    private record Running(Process process, Client client) {
        String closings() {
            return client.get("/closings").body();
        }
    }

    private Running start(String name) throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Node.class.getName(),
                        postgres.getJdbcUrl("postgres", "postgres"),
                        name)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        started.add(process);
        return new Running(
                process, new Client(Integer.parseInt(process.inputReader().readLine()), ""));
    }

    @AfterEach
    void killAll() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    void theBasketSurvivesAKillAndARestartWhileEachNodeHasACartOfItsOwn() throws Exception {
        Running first = start("a");
        Running second = start("b");
        new Browser(second.client()).get("/show");
        Browser ann = new Browser(first.client());

        assertThat(ann.get("/add?pen")).isEqualTo("[pen] cart 1");
        assertThat(ann.at(second.client()).get("/add?ink")).isEqualTo("[pen, ink] cart 2");
        assertThat(ann.get("/fail")).startsWith("500");
        assertThat(ann.get("/add?pad")).isEqualTo("[pen, ink, pad] cart 1");

        first.process().destroyForcibly().onExit().join();
        assertThat(ann.at(second.client()).get("/show")).isEqualTo("[pen, ink, pad] cart 2");

        second.process().getOutputStream().close();
        assertThat(awaited(second.process().onExit()).exitValue()).isZero();
        assertThat(ann.at(start("a").client()).get("/show")).isEqualTo("[pen, ink, pad] cart 1");
    }

    @Test
    void aLogoutClosesTheObjectsOfItsOwnNodeAtOnceAndTheOthersAtTheTimeOut() throws Exception {
        Running first = start("a");
        Running second = start("b");
        Browser ann = new Browser(first.client());
        ann.get("/show");
        ann.at(second.client()).get("/show");
        Browser bob = new Browser(first.client());
        bob.get("/show");
        bob.at(second.client()).get("/show");

        assertThat(ann.at(second.client()).get("/logout")).isEqualTo("bye");
        assertThat(second.closings()).isEqualTo("[1, 0]");
        assertThat(first.closings()).as("no word reaches the other node").isEqualTo("[0, 0]");
        assertThat(ann.get("/show")).as("but nobody can reach its old cart").isEqualTo("[] cart 3");

        bob.get("/brief");
        eventually(() -> assertThat(first.closings()).isEqualTo("[0, 1, 0]"));
    }
}
