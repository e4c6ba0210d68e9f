package io.github.scopedi.boot;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.boot.ScopedConfiguration;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Ledger;
import io.github.scopedi.servlet.site.Probe;
import jakarta.servlet.http.HttpServletRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.springframework.context.Lifecycle;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

class StoppingTest {
    @RestController
    static class Work {
        final CompletableFuture<Container> begun = new CompletableFuture<>();
        final CompletableFuture<String> answer = new CompletableFuture<>();

        @PostMapping("/job")
        void job(HttpServletRequest request) {
            Probe.use(request, "request");
            begun.complete(DI.container(request).subContainer());
        }

        @PostMapping("/slow")
        String slow(HttpServletRequest request) {
            begun.complete(DI.container(request));
            String text = awaited(answer);
            Probe.use(request, "request");
            return text;
        }
    }

    private static Container startJob(Booted booted) {
        assertThat(booted.client().post("/job").statusCode()).isEqualTo(200);
        return awaited(booted.context().getBean(Work.class).begun);
    }

    @Test
    void theApplicationClosesOnceAfterTheServerHasAnsweredItsLastRequest() {
        try (Booted booted = Booted.from(ScopedConfiguration.class, Work.class)) {
            Work work = booted.context().getBean(Work.class);
            Ledger ledger = booted.app().get(Ledger.class);
            Lifecycle accepting = booted.context().getBean("webServerGracefulShutdown", Lifecycle.class);
            Lifecycle server = booted.context().getBean("webServerStartStop", Lifecycle.class);
            List<Boolean> serverRanAtClose = new CopyOnWriteArrayList<>();
            booted.app().manage(() -> serverRanAtClose.add(server.isRunning()));
            CompletableFuture<HttpResponse<String>> reply = booted.client().send("POST", "/slow");
            awaited(work.begun);

            CompletableFuture<Void> stopping = CompletableFuture.runAsync(booted::close);
            eventually(() -> assertThat(accepting.isRunning()).isFalse());
            work.answer.complete("done");
            awaited(stopping);

            assertThat(awaited(reply).body()).isEqualTo("done");
            assertThat(serverRanAtClose).containsExactly(false);
            assertThat(ledger.openProbesAtClose()).containsExactly(0L);
        }
    }

    @Test
    void stoppingWaitsForBackgroundWork() {
        try (Booted booted = Booted.from(ScopedConfiguration.class, Work.class)) {
            Container job = startJob(booted);
            Probe probe = job.get(Probe.class);

            CompletableFuture<Void> stopping = CompletableFuture.runAsync(booted::close);
            eventually(
                    () -> assertThatThrownBy(() -> booted.app().subContainer().close())
                            .isInstanceOf(DIException.class));
            job.get(Probe.class).usedBy("job");
            job.close();
            awaited(stopping);

            assertThat(probe.story()).containsExactly("request", "job", Probe.CLOSED);
        }
    }

    @Test
    void withTwoBeansTheObjectsCloseUnderBackgroundWork() {
        try (Booted booted = Booted.from(TwoBeans.class, Work.class)) {
            Container job = startJob(booted);
            Probe probe = job.get(Probe.class);

            CompletableFuture<Void> stopping = CompletableFuture.runAsync(booted::close);
            awaited(stopping);

            // The filter's drain would have failed it first.
            assertThat(probe.story()).containsExactly("request", Probe.CLOSED);
        }
    }
}
