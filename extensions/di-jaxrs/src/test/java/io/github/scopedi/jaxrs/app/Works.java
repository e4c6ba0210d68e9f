package io.github.scopedi.jaxrs.app;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Defines {@link Work} and an executor, and remembers each work that was created. */
public final class Works implements DIModule {
    private final Queue<Work> created = new ConcurrentLinkedQueue<>();

    @Override
    public void configure(Binder binder) {
        binder.install(DI.servletModule())
                .add(
                        Def.value(Works.class, this),
                        Def.of(ExecutorService.class, deps -> Executors.newCachedThreadPool()),
                        Def.of(Work.class, deps -> {
                                    Work work = new Work(
                                            deps.get(HttpServletRequest.class).getParameter("id"));
                                    created.add(work);
                                    return work;
                                })
                                .in(Scope.REQUEST)
                                .onSuccess(Work::commit)
                                .onFailure(Work::fail));
    }

    public List<Work> takeAll() {
        return Stream.generate(created::poll).takeWhile(Objects::nonNull).toList();
    }
}
