package com.acme.monitoring;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Executor;

@SuppressWarnings("try") // an Entered only has to be closed
public final class Workers {
    private Workers() {}

    public static void respondLater(HttpServletRequest request, Executor executor, Runnable task) {
        AsyncContext async = request.startAsync();
        Container work = DI.container(request).subContainer();
        executor.execute(() -> {
            try (work;
                    Container.Entered entered = work.enter()) {
                task.run();
            } finally {
                async.complete();
            }
        });
    }
}
