package io.github.scopedi.test;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Test;

/** Runs the manual's recipe that starts a scheduled job with the application. */
class JobRecipeTest {
    @Singleton
    record Jobs(UnitOfWork unitOfWork) {
        Future<?> schedule(ScheduledExecutorService scheduler, Duration pause) {
            return scheduler.scheduleWithFixedDelay(
                    () -> unitOfWork.run(unit -> unit.get("work")), 0, pause.toMinutes(), MINUTES);
        }
    }

    @Test
    @SuppressWarnings("FutureReturnValueIgnored") // The job runs until its scheduler stops.
    void theJobStartsWithTheApplicationAndItsSchedulerStopsWithTheApplication() throws InterruptedException {
        CountDownLatch committed = new CountDownLatch(1);
        DIModule jobs = binder -> {
            binder.add(Def.wired(Jobs.class));
            binder.add(Def.of(ScheduledExecutorService.class, deps -> Executors.newSingleThreadScheduledExecutor()));
            binder.onStart(deps -> {
                ScheduledExecutorService timer = deps.get(ScheduledExecutorService.class);
                deps.get(Jobs.class).schedule(timer, Duration.ofHours(1));
            });
        };
        Def<Object> work =
                Def.of(deps -> new Object()).named("work").in(Scope.REQUEST).onSuccess(done -> committed.countDown());

        ScheduledExecutorService scheduler;
        try (Container app = Container.builder()
                .install(jobs)
                .add(work)
                // The first run may begin before build() has returned.
                .onStart(deps -> assertThat(committed.await(1, MINUTES)).isTrue())
                .build()) {
            scheduler = app.get(ScheduledExecutorService.class);
        }

        assertThat(scheduler.isTerminated()).isTrue();
    }
}
