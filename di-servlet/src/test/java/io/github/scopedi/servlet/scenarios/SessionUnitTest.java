package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Cart;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A unit of work that a request starts has that request's session. */
@ParameterizedClass(name = "{0}")
@MethodSource("shortWebXml")
class SessionUnitTest extends WithSessions {
    private final CompletableFuture<Void> resume = new CompletableFuture<>();
    private final CompletableFuture<CompletableFuture<String>> submitted = new CompletableFuture<>();

    @BeforeEach
    void deployWithLongDrain() throws Exception {
        deploy(setup().drain(60));
    }

    private static String useCartInUnit(UnitOfWork units) {
        return units.call(unit -> unit.get(Cart.class).use());
    }

    private static UnitOfWork unitsOf(ServletRequest request) {
        return DI.container(request).unitOfWork();
    }

    /** Submits a unit that uses the cart once the test lets it. */
    private void submitUse(ServletRequest request) {
        submitted.complete(unitsOf(request).submit(task -> new Thread(task).start(), unit -> {
            awaited(resume);
            return unit.get(Cart.class).use();
        }));
    }

    @Test
    void aUnitCanBeTheFirstToAskForTheSession() {
        assertThat(as(ann, (request, response) -> response.getWriter().print(useCartInUnit(unitsOf(request)))))
                .isEqualTo("cart 1");
        assertThat(as(ann, USE)).isEqualTo("cart 1");
    }

    @Test
    void aUnitOnAnotherThreadFindsTheSessionWhileItsRequestIsRunning() {
        as(ann, USE);
        resume.complete(null);
        assertThat(as(ann, (request, response) -> {
                    submitUse(request);
                    response.getWriter().print(awaited(submitted.join()));
                }))
                .isEqualTo("cart 1");
    }

    @Test
    void aUnitHasNoServletRequest() {
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        as(
                ann,
                (request, response) -> thrown.complete(
                        catchThrowable(() -> unitsOf(request).run(unit -> unit.get(HttpServletRequest.class)))));
        assertThat(awaited(thrown)).isInstanceOf(DIException.class);
    }

    @Test
    void aUnitInACallbackHasTheSessionThatTheRequestHasFoundEvenAfterALogout() {
        CompletableFuture<String> used = new CompletableFuture<>();
        as(ann, (request, response) -> {
            Container container = DI.container(request);
            container.afterSuccess(() -> used.complete(useCartInUnit(container.unitOfWork())));
            USE.handle(request, response);
            LOG_OUT.handle(request, response);
        });
        assertThat(awaited(used)).isEqualTo("cart 1");
        awaitClosings(1);
    }

    @Test
    void aUnitInACallbackCannotFindASessionThatTheRequestNeverAskedFor() {
        as(ann, USE);
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        as(ann, (request, response) -> {
            UnitOfWork units = unitsOf(request);
            DI.container(request).afterClose(() -> thrown.complete(catchThrowable(() -> useCartInUnit(units))));
        });
        assertThat(awaited(thrown)).isInstanceOf(DIException.class).hasMessageContaining("session");
    }

    @Test
    void afterALogoutAUnitHasTheRequestsNewSession() {
        as(ann, USE);
        assertThat(as(ann, (request, response) -> {
                    cartOf(request);
                    LOG_OUT.handle(request, response);
                    response.getWriter().print(useCartInUnit(unitsOf(request)));
                }))
                .isEqualTo("cart 2");
        assertThat(as(ann, USE)).isEqualTo("cart 2");
        awaitClosings(1, 0);
    }

    @Test
    void aSubmittedUnitKeepsItsSessionOpenAfterALogout() {
        as(ann, (request, response) -> {
            cartOf(request);
            submitUse(request);
        });
        as(ann, LOG_OUT);
        assertThat(closings()).containsExactly(0);
        resume.complete(null);
        assertThat(awaited(awaited(submitted))).isEqualTo("cart 1");
        awaitClosings(1);
    }

    @Test
    void stoppingClosesASessionOnlyAfterItsSubmittedUnit() {
        as(ann, (request, response) -> {
            cartOf(request);
            submitUse(request);
        });
        CompletableFuture<Throwable> stopped = new CompletableFuture<>();
        Thread stopper = new Thread(() -> stopped.complete(catchThrowable(site::undeploy)));
        stopper.start();
        eventually(() -> assertThat(stopper.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("drain")));
        resume.complete(null);
        assertThat(awaited(awaited(submitted))).isEqualTo("cart 1");
        assertThat(awaited(stopped)).isNull();
        assertThat(closings()).containsExactly(1);
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @Test
    void aSubmittedUnitThatOutlastsTheDrainFailsAndIsLogged() throws Exception {
        deploy(setup().at("/impatient").drain(0));
        as(ann, (request, response) -> {
            cartOf(request);
            submitUse(request);
        });
        site.undeploy();
        assertThat(closings()).containsExactly(1);
        resume.complete(null);
        Throwable thrown = awaited(awaited(submitted).handle((result, failure) -> failure));
        assertThat(thrown).isInstanceOf(DIException.class);
        assertThat(Logs.messagesOfLibrary()).anyMatch(message -> message.contains("SEVERE"));
    }
}
