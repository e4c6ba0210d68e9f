package io.github.scopedi.servlet.site;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.scopedi.Container;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;

/** What work in a sub-container can learn about the request that it came from. */
public final class Background {
    private Background() {}

    /** Waits until the request has ended and the filter has deleted its container softly. */
    public static void awaitEndOfRequest(Container work) {
        HttpServletRequest request = work.get(HttpServletRequest.class);
        eventually(() -> assertThatIllegalStateException().isThrownBy(request::getMethod));
        eventually(() -> assertThat(lingerThreads()).isNotEmpty());
    }

    /** One of these runs while a container of its application lingers. */
    public static List<Thread> lingerThreads() {
        return libraryThreads().stream()
                .filter(thread -> thread.getName().endsWith("linger"))
                .toList();
    }

    public static List<Thread> libraryThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("scoped-di"))
                .toList();
    }
}
