package io.github.scopedi.tutorial;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Does what {@code docs/tutorial.md} tells its reader to do. Only the port differs from the page. */
@Timeout(value = 5, unit = MINUTES)
class TutorialIT {
    @TempDir
    Path folder;

    private final List<Process> processes = new ArrayList<>();
    private String page;
    private int port;

    @BeforeEach
    void readThePage() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        page = Files.readString(Path.of("../../docs/tutorial.md")).replace("8080", String.valueOf(port));
    }

    @AfterEach
    void cleanUp() throws IOException {
        for (Process process : processes) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        LocalRepository.removeLinksIn(folder);
    }

    private List<MatchResult> matches(String regex) {
        List<MatchResult> found = Pattern.compile(regex).matcher(page).results().toList();
        assertThat(found).as(regex).isNotEmpty();
        return found;
    }

    private Process start(String command, Path output) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", "exec " + command)
                .directory(folder.resolve("notes").toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        Map<String, String> environment = builder.environment();
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("PATH", System.getProperty("maven.home") + "/bin:" + environment.get("PATH"));
        environment.put("no_proxy", "127.0.0.1");
        processes.add(builder.start());
        return processes.get(processes.size() - 1);
    }

    private String run(String command) throws Exception {
        Path output = Files.createTempFile(folder, "output", ".txt");
        assertThat(start(command, output).waitFor()).as(() -> read(output)).isZero();
        return read(output);
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void theApplicationBuildsRespondsStopsAndPassesItsTestAsThePageSays() throws Exception {
        for (MatchResult file : matches("(?ms)Save this as\\s+`([^`]+)`:\\n\\n```\\w+\\n(.*?)^```$")) {
            Path path = folder.resolve("notes").resolve(file.group(1));
            Files.createDirectories(path.getParent());
            Files.writeString(path, file.group(2));
        }
        String options = " -B -Dmaven.repo.local=" + LocalRepository.createIn(folder.resolve("repository"));
        List<MatchResult> commands = matches("(?m)^```sh\\n(.*)\\n```$");
        assertThat(commands).hasSize(2);

        Path log = folder.resolve("server.txt");
        Process server = start(commands.get(0).group(1) + options, log);
        while (!read(log).contains("Listening on http://127.0.0.1:" + port + "/")) {
            assertThat(server.isAlive()).as(() -> read(log)).isTrue();
            Thread.sleep(100); // Another process writes the file, so there is no latch to wait for.
        }
        for (MatchResult call : matches("(?m)^\\$ (curl .*)\\n((?:[^$`].*\\n)+)")) {
            assertThat(run(call.group(1) + " --silent --show-error")).isEqualTo(call.group(2));
        }
        server.destroy();
        server.waitFor();
        assertThat(read(log)).contains("Shutdown completed").doesNotContain("Exception", "[WARNING]");

        assertThat(run(commands.get(1).group(1) + options)).contains("Tests run: 1, Failures: 0, Errors: 0");
    }

    @Test
    void theGradleBuildHasTheDependenciesOfTheMavenBuild() {
        for (MatchResult dependency :
                matches("<dependency>\\s*<groupId>(.*)</groupId>\\s*<artifactId>(.*)</artifactId>\\s*<version>(.*)<")) {
            assertThat(page)
                    .contains("mplementation(\"%s:%s:%s\")"
                            .formatted(dependency.group(1), dependency.group(2), dependency.group(3)));
        }
    }
}
