package io.github.scopedi.wartests;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;

/** A Tomcat from its distribution, in a process of its own. Its manager application deploys the WARs. */
final class StandaloneTomcat implements AutoCloseable {
    private static final Pattern CONNECTOR = Pattern.compile("http-nio-127\\.0\\.0\\.1-auto-1-(\\d+)");

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String password = UUID.randomUUID().toString();
    private final Path output;
    private final Process process;
    private final int port;
    private int readOutput;

    StandaloneTomcat(Release release, Path base, String databaseUrl) throws IOException {
        Path home = release.home();
        for (String folder : List.of("conf", "lib", "temp", "webapps")) {
            Files.createDirectories(base.resolve(folder));
        }
        for (String file : List.of("conf/catalina.properties", "conf/context.xml", "conf/web.xml")) {
            Files.copy(home.resolve(file), base.resolve(file));
        }
        Files.copy(Path.of("src/test/tomcat/server.xml"), base.resolve("conf/server.xml"));
        Files.copy(Wars.locationOf("postgresql"), base.resolve("lib/postgresql.jar"));
        Files.writeString(
                base.resolve("conf/tomcat-users.xml"),
                "<tomcat-users><user username='test' password='" + password
                        + "' roles='manager-script'/></tomcat-users>");

        output = base.resolve("output.txt");
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        // The caches of the JDK keep classes softly, which is no leak but would look like a leak.
                        "-XX:SoftRefLRUPolicyMSPerMB=0",
                        // Tomcat's own start script opens these packages too.
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "--add-opens=java.base/java.io=ALL-UNNAMED",
                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                        "--add-opens=java.base/java.util.concurrent=ALL-UNNAMED",
                        "--add-opens=java.rmi/sun.rmi.transport=ALL-UNNAMED",
                        "-Djava.util.logging.manager=org.apache.juli.ClassLoaderLogManager",
                        "-Djava.io.tmpdir=" + base.resolve("temp"),
                        "-Duser.language=en",
                        "-Dcatalina.home=" + home,
                        "-Dcatalina.base=" + base,
                        "-Ddatabase.url=" + databaseUrl,
                        "--class-path=" + home.resolve("bin/bootstrap.jar") + File.pathSeparator
                                + home.resolve("bin/tomcat-juli.jar"),
                        "org.apache.catalina.startup.Bootstrap")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            eventually(() -> assertThat(log()).contains("Server startup in"));
            port = Integer.parseInt(
                    CONNECTOR.matcher(log()).results().findFirst().orElseThrow().group(1));
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    URI uri(String path) {
        return URI.create("http://127.0.0.1:" + port + path);
    }

    /** Deploys a WAR in place of any application at that path, and returns the manager's response. */
    String deploy(String contextPath, Path war) throws IOException, InterruptedException {
        return manage(HttpRequest.newBuilder(uri("/manager/text/deploy?update=true&path=" + contextPath))
                .PUT(HttpRequest.BodyPublishers.ofFile(war)));
    }

    void undeploy(String contextPath) throws IOException, InterruptedException {
        assertThat(manage(HttpRequest.newBuilder(uri("/manager/text/undeploy?path=" + contextPath))))
                .startsWith("OK");
    }

    /** Runs the garbage collector, and returns the paths of the stopped applications whose class loaders are left. */
    List<String> findLeaks() throws IOException, InterruptedException {
        return manage(HttpRequest.newBuilder(uri("/manager/text/findleaks")))
                .lines()
                .toList();
    }

    private String manage(HttpRequest.Builder request) throws IOException, InterruptedException {
        request.timeout(Duration.ofMinutes(1))
                .header(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString(("test:" + password).getBytes(UTF_8)));
        HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }

    /** Returns what Tomcat and its applications have logged since {@link #clearLog}. */
    String log() throws IOException {
        return new String(Files.readAllBytes(output), UTF_8).substring(readOutput);
    }

    void clearLog() throws IOException {
        readOutput += log().length();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
