package io.github.scopedi.servlet.site;

import static io.github.scopedi.servlet.site.Waiting.awaited;

import java.net.http.HttpRequest;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** One user, who keeps the session's cookie and may have several requests going. */
public final class Browser {
    private final Client client;
    private final AtomicInteger cookiesSet = new AtomicInteger();
    private volatile String cookie;

    public Browser(Client client) {
        this.client = client;
    }

    /** Returns the same user, as a balancer sends her to another node. */
    public Browser at(Client other) {
        Browser moved = new Browser(other);
        moved.cookie = cookie;
        return moved;
    }

    /** Returns the body, with the status in front unless that is 200. */
    public String get(String path) {
        return awaited(send(path));
    }

    public CompletableFuture<String> send(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(client.uri(path));
        String known = cookie;
        return client.send(known == null ? request : request.header("Cookie", known))
                .thenApply(answer -> {
                    for (String set : answer.headers().allValues("Set-Cookie")) {
                        cookiesSet.incrementAndGet();
                        cookie = set.split(";", -1)[0];
                    }
                    return answer.statusCode() == 200 ? answer.body() : answer.statusCode() + " " + answer.body();
                });
    }

    public int cookiesSet() {
        return cookiesSet.get();
    }

    public String sessionId() {
        return cookie.substring(cookie.indexOf('=') + 1).split("\\.", -1)[0];
    }
}
