package io.github.scopedi.benchmarks;

import io.github.scopedi.benchmarks.graph.Conn;
import io.github.scopedi.benchmarks.graph.Handler;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** A batch of pipelined requests through a real server, until the last of their connections is closed. */
final class WholeRequest implements Workload {
    static final int BATCH = 200;
    private static final Pattern COOKIE = Pattern.compile("Set-(Cookie: [^;]+)");

    private final byte[] requests;
    private final Handler[] served = new Handler[BATCH];
    private final AtomicInteger count = new AtomicInteger();
    private final Host host;
    private ByteBuffer answers = ByteBuffer.allocate(0);

    WholeRequest(String serverName, String contender) throws Exception {
        Site site = new Site(contender, handler -> served[count.getAndIncrement()] = handler);
        host = Host.start(serverName, site);
        requests = requests("/", site.usesSessions() ? cookieOfNewSession() : "", BATCH);
        batch();
    }

    /** Returns the given number of requests in a row, of which the last closes the connection. */
    static byte[] requests(String path, String headers, int count) {
        String head = "GET " + path + " HTTP/1.1\r\nHost: localhost\r\n" + headers;
        return ((head + "\r\n").repeat(count - 1) + head + "Connection: close\r\n\r\n")
                .getBytes(StandardCharsets.US_ASCII);
    }

    private String cookieOfNewSession() throws Exception {
        CharSequence answer = StandardCharsets.ISO_8859_1.decode(host.exchange(requests("/", "", 1)));
        return COOKIE.matcher(answer).results().findFirst().orElseThrow().group(1) + "\r\n";
    }

    /** Checks the previous batch, so that checking is not timed. */
    @Override
    public Turn prepare() {
        String text = StandardCharsets.ISO_8859_1.decode(answers).toString();
        long connections = Arrays.stream(served)
                .map(WholeRequest::connOf)
                .filter(conn -> conn.closings == 1)
                .distinct()
                .count();
        if (text.split("HTTP/1.1 200 ", -1).length - 1 != BATCH
                || connections != BATCH
                || text.contains("Set-Cookie")) {
            throw new IllegalStateException(
                    connections + " connections were closed once, and the answers were " + text);
        }
        return this::batch;
    }

    private int batch() throws Exception {
        count.set(0);
        answers = host.exchange(requests);
        if (count.get() != BATCH) {
            throw new IllegalStateException(count + " requests of " + BATCH + " were served");
        }
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(Host.PATIENCE_SECONDS);
        for (Handler handler : served) {
            while (connOf(handler).closings == 0 && System.nanoTime() - deadline < 0) {
                Thread.onSpinWait(); // the last responses can arrive before their requests end
            }
        }
        return BATCH;
    }

    private static Conn connOf(Handler handler) {
        return handler.service.userRepo.conn;
    }
}
