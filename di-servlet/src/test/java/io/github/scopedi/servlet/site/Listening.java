package io.github.scopedi.servlet.site;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.io.IOException;

/** An async listener of the application, as one lambda that is told the name of each callback. */
public interface Listening extends AsyncListener {
    void on(String callback, AsyncEvent event) throws IOException;

    static void to(AsyncContext async, Listening listener) {
        async.addListener(listener);
    }

    @Override
    default void onComplete(AsyncEvent event) throws IOException {
        on("onComplete", event);
    }

    @Override
    default void onTimeout(AsyncEvent event) throws IOException {
        on("onTimeout", event);
    }

    @Override
    default void onError(AsyncEvent event) throws IOException {
        on("onError", event);
    }

    @Override
    default void onStartAsync(AsyncEvent event) throws IOException {
        on("onStartAsync", event);
    }
}
