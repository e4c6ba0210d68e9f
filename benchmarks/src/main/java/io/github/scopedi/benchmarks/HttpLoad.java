package io.github.scopedi.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Loads two {@link HttpServer} processes in turn, over keep-alive connections on loopback. */
final class HttpLoad {
    private static final int LAUNCHES = 4;
    private static final int WARM_UP_TURNS = 12;
    private static final int TURNS = 30;
    private static final Duration WARM_UP_TURN = Duration.ofSeconds(1);
    private static final Duration TURN = Duration.ofMillis(300);
    private static final int CONNECTIONS = 8;
    private static final int MOST_REQUESTS_A_TURN = 200_000;
    private static final byte[] REQUEST =
            "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.US_ASCII);

    /** Requests a second over all turns, and their ratio for each launch of the two servers. */
    record Figures(double byHand, double filter, List<Double> ratios) {}

    private HttpLoad() {}

    static Figures measure() throws Exception {
        double byHand = 0;
        double filter = 0;
        List<Double> ratios = new ArrayList<>();
        for (int launch = 0; launch < LAUNCHES; launch++) {
            try (Target plain = new Target("hand");
                    Target filtered = new Target("filter")) {
                alternate(plain, filtered, WARM_UP_TURNS, WARM_UP_TURN);
                double[] rates = alternate(plain, filtered, TURNS, TURN);
                byHand += rates[0] / LAUNCHES;
                filter += rates[1] / LAUNCHES;
                ratios.add(rates[1] / rates[0]);
            }
        }
        return new Figures(byHand, filter, ratios);
    }

    /** Each goes first in every other turn, so that a drift of the machine favours neither. */
    private static double[] alternate(Target first, Target second, int turns, Duration turn) throws Exception {
        List<Target> targets = List.of(first, second);
        double[] rates = new double[2];
        for (int i = 0; i < 2 * turns; i++) {
            int which = (i + i / 2) % 2;
            rates[which] += targets.get(which).requestsPerSecond(turn) / turns;
        }
        return rates;
    }

    static final class Target implements AutoCloseable {
        private final Process process;
        private final List<Socket> sockets = new ArrayList<>();
        private final ExecutorService clients = Executors.newFixedThreadPool(CONNECTIONS);

        Target(String wiring) throws IOException {
            String java =
                    Path.of(System.getProperty("java.home"), "bin", "java").toString();
            process = new ProcessBuilder(
                            java,
                            "-Xms512m",
                            "-Xmx512m",
                            "-XX:+AlwaysPreTouch",
                            "-Dslf4j.internal.verbosity=ERROR",
                            "-cp",
                            System.getProperty("java.class.path"),
                            HttpServer.class.getName(),
                            wiring)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            int port = Integer.parseInt(requireNonNull(process.inputReader().readLine(), "the server did not start"));
            for (int i = 0; i < CONNECTIONS; i++) {
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
                socket.setTcpNoDelay(true);
                socket.setSoTimeout(10_000);
                sockets.add(socket);
            }
        }

        double requestsPerSecond(Duration turn) throws Exception {
            long start = System.nanoTime();
            List<Callable<Integer>> loops = sockets.stream()
                    .<Callable<Integer>>map(socket -> () -> askUntil(socket, start + turn.toNanos()))
                    .toList();
            long answered = 0;
            for (Future<Integer> loop : clients.invokeAll(loops)) {
                answered += loop.get();
            }
            return answered * 1e9 / (System.nanoTime() - start);
        }

        private static int askUntil(Socket socket, long deadline) throws IOException {
            byte[] buffer = new byte[4096];
            InputStream in = socket.getInputStream();
            int answered = 0;
            do {
                socket.getOutputStream().write(REQUEST);
                String response = "";
                while (!response.endsWith(HttpServer.BODY)) {
                    int length = in.read(buffer);
                    response += new String(buffer, 0, Math.max(0, length), StandardCharsets.ISO_8859_1);
                    if (length < 0 || !response.startsWith("HTTP/1.1 200")) {
                        throw new IOException("the server answered: " + response);
                    }
                }
            } while (++answered < MOST_REQUESTS_A_TURN / CONNECTIONS && System.nanoTime() - deadline < 0);
            return answered;
        }

        @Override
        public void close() throws IOException {
            clients.shutdownNow();
            process.destroyForcibly();
            for (Socket socket : sockets) {
                socket.close();
            }
        }
    }
}
