package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Crowd;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.war.Reception;
import jakarta.servlet.AsyncContext;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A singleton's providers reach the request that is passing the filter on their thread, and no other. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("everyRegistration")
class EnteringTest extends OnOwnServer {
    public static final class ReceptionModule implements DIModule {
        @Override
        public void configure(Binder binder) {
            Reception.define(binder);
        }
    }

    private Site site;
    private Reception reception;

    @BeforeEach
    void deploy() throws Exception {
        site = setup().module(ReceptionModule.class).deployOn(server).warmedUp();
        reception = site.application().get(Reception.class);
    }

    @Test
    void sixteenClientsEachGetTheirOwnObjectOnEveryKindOfDispatch() throws Exception {
        Handler greeting = (request, response) -> response.getWriter().print(reception.greet());
        site.errorPage(greeting);
        String greet = site.route(greeting);
        List<Handler> ways = List.of(
                greeting,
                (request, response) -> request.getRequestDispatcher(greet).forward(request, response),
                (request, response) -> request.getRequestDispatcher(greet).include(request, response),
                (request, response) -> response.sendError(409),
                (request, response) -> {
                    throw new IllegalStateException();
                },
                (request, response) -> request.startAsync().dispatch(greet),
                (request, response) -> {
                    AsyncContext async = request.startAsync();
                    async.start(() -> async.dispatch(greet));
                });
        List<String> paths = ways.stream()
                .map(way -> site.route((request, response) -> {
                    reception.greet(); // so that later passes have an object to find again
                    way.handle(request, response);
                }))
                .toList();
        int[] choices = new Random(12).ints(480, 0, paths.size()).toArray();
        Crowd.of(
                16,
                choices.length,
                guest -> assertThat(site.client()
                                .getBlocking(paths.get(choices[guest]) + "?name=" + guest)
                                .body())
                        .isEqualTo(guest + " " + guest));
        site.awaitIdle();
    }

    @Test
    @SuppressWarnings("try") // an entry is only there to be closed
    void aWorkerHasEnteredNothingUntilItEntersItsOwnSubContainer() {
        String path = site.route((request, response) -> {
            Container work = DI.container(request).subContainer();
            response.getWriter()
                    .print(CompletableFuture.supplyAsync(() -> {
                                String before = catchThrowable(reception::greet).getMessage();
                                try (work;
                                        Container.Entered entered = work.enter()) {
                                    return before.substring(0, before.indexOf(':')) + " " + reception.greet();
                                }
                            })
                            .get());
        });
        assertThat(site.client().get(path + "?name=ann").body()).isEqualTo("WRONG_SCOPE ann ann");
    }
}
