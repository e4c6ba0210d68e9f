package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.WishesModule;
import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Result;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIInspectorServlet;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Cart;
import io.github.scopedi.servlet.site.Crowd;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Transaction;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionAttributeListener;
import jakarta.servlet.http.HttpSessionBindingEvent;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A session's objects close once, at logout, time-out or stop, and never under a request. */
@ParameterizedClass(name = "{0}")
@MethodSource("shortWebXml")
class SessionTest extends WithSessions {
    @Test
    void eachUserHasObjectsOfHerOwnUntilSheLogsOut() throws Exception {
        deploy(setup());
        Browser bob = new Browser(site.client());

        assertThat(List.of(as(ann, USE), as(bob, USE), as(ann, USE))).containsExactly("cart 1", "cart 2", "cart 1");
        as(ann, LOG_OUT);

        awaitClosings(1, 0);
        assertThat(List.of(as(ann, USE), as(bob, USE))).containsExactly("cart 3", "cart 2");
    }

    @Test
    void theManualsModuleKeepsAListForEachUser() throws Exception {
        deploy(setup().module(WishesModule.class));
        Handler wish = (request, response) -> {
            List<String> items = DI.get(request, WishesModule.Wishes.class).items;
            items.add("pen");
            response.getWriter().print(items.size());
        };

        assertThat(as(ann, wish) + as(new Browser(site.client()), wish) + as(ann, wish))
                .isEqualTo("112");
    }

    @Test
    void aRequestThatAsksForNoSessionObjectTouchesNoSession() throws Exception {
        deploy(setup());
        AtomicInteger asked = new AtomicInteger();
        Handler plain = (request, response) -> Probe.use(request, "servlet");
        as(ann, plain);
        assertThat(ann.cookiesSet()).isZero();

        as(ann, USE);
        Handler counted = (request, response) -> {
            watchGetSession(request, asked::incrementAndGet);
            plain.handle(request, response);
            response.getWriter().print(asked + " ");
            cartOf(request);
            cartOf(request);
            response.getWriter().print(asked);
        };
        assertThat(as(ann, counted)).isEqualTo("0 1");
    }

    /** Runs an action whenever the library asks this request for its session. */
    private static void watchGetSession(HttpServletRequest request, Runnable action) {
        ((ServletRequestWrapper) DI.get(request, HttpServletRequest.class))
                .setRequest(new HttpServletRequestWrapper(request) {
                    @Override
                    public HttpSession getSession(boolean create) {
                        action.run();
                        return super.getSession(create);
                    }
                });
    }

    @Test
    void aTimeOutClosesThem() throws Exception {
        deploy(setup());
        as(ann, BRIEF);

        awaitClosings(1);
        awaitSessions(0);
        assertThat(as(ann, USE)).isEqualTo("cart 2");
    }

    @Test
    void aLogoutUnderARequestLeavesItTheOldObjectsAndSendsNoCookie() throws Exception {
        deploy(setup());
        as(ann, USE);
        Browser tab = ann.at(site.client());
        Paused slow = new Paused(tab, USE, USE);

        as(ann, LOG_OUT);
        assertThat(as(ann, USE)).isEqualTo("cart 2");
        assertThat(closings()).containsExactly(0, 0);

        assertThat(slow.finish()).isEqualTo("cart 1cart 1");
        assertThat(tab.cookiesSet()).isZero();
        awaitClosings(1, 0);
    }

    @Test
    void aRequestThatHadFoundNothingWhenItsSessionEndedStartsANewOne() throws Exception {
        deploy(setup());
        as(ann, USE);
        Paused slow = new Paused(ann.at(site.client()), (request, response) -> request.getSession(), USE);

        as(ann, LOG_OUT);

        assertThat(slow.finish()).isEqualTo("cart 2");
        awaitClosings(1, 0);
    }

    @Test
    void noContainerIsBoundToASessionThatIsJustEnding() throws Exception {
        CompletableFuture<Void> unbound = new CompletableFuture<>();
        CompletableFuture<Void> goOn = new CompletableFuture<>();
        deploy(setup().then(context -> context.addListener(new HttpSessionAttributeListener() {
            @Override
            public void attributeRemoved(HttpSessionBindingEvent event) {
                if (unbound.complete(null) && !engine.isJetty()) { // which has the session locked, and lets nobody in
                    awaited(goOn);
                }
            }
        })));
        as(ann, USE);
        Paused finding = new Paused(ann.at(site.client()), (request, response) -> request.getSession(), USE);
        Paused holding = new Paused(ann.at(site.client()), USE, USE);

        CompletableFuture<String> logout = ann.send(site.route(LOG_OUT));
        awaited(unbound);
        List<String> answers = List.of(holding.finish(), finding.finish());
        goOn.complete(null);
        awaited(logout);

        assertThat(answers).containsExactly("cart 1cart 1", "cart 2");
        awaitClosings(1, 0);
        awaitSessions(1);
    }

    @Test
    void aLogoutInTheMidstOfTheEnginesOwnLookIsLikeAnyOther() throws Exception {
        deploy(setup());
        as(ann, USE);
        Handler overtaken = (request, response) -> {
            HttpSession seen = request.getSession();
            AtomicBoolean first = new AtomicBoolean(true);
            watchGetSession(request, () -> {
                if (first.getAndSet(false)) {
                    as(ann.at(site.client()), LOG_OUT);
                    var unused = seen.isNew(); // as Jetty's getSession does, after it has found the session valid
                }
            });
            USE.handle(request, response);
        };

        assertThat(as(ann, overtaken)).isEqualTo("cart 2");
        awaitClosings(1, 0);
        awaitSessions(1);
    }

    @Test
    void aSessionThatEndsAsItIsBoundIsReplacedOnceAndLeavesNothingOpen() throws Exception {
        AtomicInteger doomed = new AtomicInteger();
        deploy(setup().then(context -> context.addListener(new HttpSessionAttributeListener() {
            @Override
            public void attributeAdded(HttpSessionBindingEvent event) {
                if (doomed.getAndDecrement() > 0) {
                    event.getSession().invalidate();
                }
            }
        })));
        Handler show = (request, response) -> {
            Result<Cart> cart = DI.container(request).tryGet(Cart.class);
            response.getWriter()
                    .write(
                            cart.isSuccess()
                                    ? cart.value().use()
                                    : cart.error().getCause().getMessage());
        };

        doomed.set(Integer.MAX_VALUE);
        assertThat(as(ann, show)).isEqualTo("The session ended while its container was being opened.");
        awaitSessions(0);

        doomed.set(1);
        assertThat(List.of(as(ann, show), as(ann, show))).containsOnly("cart 1");
        awaitSessions(1);
    }

    @Test
    void aTimeOutUnderARequestClosesNothingUntilItEnds() throws Exception {
        deploy(setup());
        as(ann, USE);
        Paused slow = new Paused(ann, BRIEF, USE);
        // A second session times out later than the first would, on an engine that does not wait for the request.
        as(new Browser(site.client()), BRIEF);

        awaitClosings(0, 1);

        assertThat(slow.finish()).isEqualTo("cart 1cart 1");
        assertThat(ann.cookiesSet()).isOne();
        awaitClosings(1, 1);
    }

    @Test
    void changingTheIdKeepsThem() throws Exception {
        deploy(setup());
        as(ann, USE);
        String first = ann.sessionId();

        assertThat(as(ann, (request, response) -> {
                    request.changeSessionId();
                    USE.handle(request, response);
                }))
                .isEqualTo("cart 1");

        assertThat(ann.sessionId()).isNotEqualTo(first);
        assertThat(as(ann, USE)).isEqualTo("cart 1");
        as(ann, LOG_OUT);
        awaitClosings(1);
    }

    private static final Handler LOG_IN_AGAIN = (request, response) -> {
        Cart old = cartOf(request);
        request.getSession().invalidate();
        response.getWriter().write(cartOf(request).use() + " beside " + old.use());
    };

    @Test
    void aRequestThatInvalidatesGetsANewOneAndItsEarlierObjectsStayOpenUntilItEnds() throws Exception {
        deploy(setup());
        as(ann, USE);

        assertThat(as(ann, LOG_IN_AGAIN)).isEqualTo("cart 2 beside cart 1");

        awaitClosings(1, 0);
        assertThat(as(ann, USE)).isEqualTo("cart 2");
    }

    @Test
    void soDoesItsAsyncWorker() throws Exception {
        deploy(setup());
        as(ann, USE);
        site.awaitReturn();

        assertThat(as(ann, (request, response) -> {
                    AsyncContext async = request.startAsync(request, response);
                    async.start(() -> {
                        try {
                            site.awaitReturn();
                            LOG_IN_AGAIN.handle(request, response);
                        } catch (Exception e) {
                            response.setStatus(500);
                        } finally {
                            async.complete();
                        }
                    });
                }))
                .isEqualTo("cart 2 beside cart 1");

        awaitClosings(1, 0);
    }

    @Test
    void startingOneAfterTheResponseIsCommittedFailsButFindingOneWorks() throws Exception {
        deploy(setup());
        Handler late = (request, response) -> {
            response.flushBuffer();
            Result<Cart> cart = DI.container(request).tryGet(Cart.class);
            response.getWriter()
                    .write(cart.isSuccess() ? cart.value().use() : cart.error().getMessage());
        };

        assertThat(as(ann, late)).startsWith("BUILD_FAILED");
        awaitSessions(0);
        as(ann, USE);
        assertThat(as(ann, late)).isEqualTo("cart 1");
    }

    @Test
    void backgroundWorkKeepsWhatItsRequestHadFoundAndCanFindNothingNew() throws Exception {
        deploy(setup());
        Queue<Container> work = new ConcurrentLinkedQueue<>();
        Queue<HttpServletRequest> requests = new ConcurrentLinkedQueue<>();
        Handler leaveWork = (request, response) -> {
            work.add(DI.container(request).subContainer());
            requests.add(DI.get(request, HttpServletRequest.class));
        };
        as(ann, (request, response) -> {
            USE.handle(request, response);
            leaveWork.handle(request, response);
        });
        as(ann, leaveWork);
        requests.forEach(request ->
                eventually(() -> assertThatThrownBy(request::getMethod).isInstanceOf(IllegalStateException.class)));
        as(ann, LOG_OUT);

        try (Container found = work.remove();
                Container notFound = work.remove()) {
            assertThat(found.get(Cart.class).use()).isEqualTo("cart 1");
            assertThat(notFound.tryGet(Cart.class).error().kind()).isEqualTo(DIException.Kind.BUILD_FAILED);
        }
        awaitClosings(1);
    }

    @Test
    void requestsThatRaceForASessionsFirstObjectAgree() throws Exception {
        deploy(setup());
        int rounds = 30;
        CyclicBarrier together = new CyclicBarrier(4);
        String racing = site.route((request, response) -> {
            together.await();
            USE.handle(request, response);
        });
        for (int round = 1; round <= rounds; round++) {
            Browser user = new Browser(site.client());
            as(user, (request, response) -> request.getSession());

            assertThat(Stream.generate(() -> user.send(racing)).limit(4).toList().stream()
                            .map(Waiting::awaited))
                    .containsOnly("cart " + round);
        }
        awaitSessions(rounds);
        assertThat(closings()).containsOnly(0);
    }

    @Test
    void threadsOfOneRequestStartOneSession() throws Exception {
        deploy(setup());
        int rounds = 30;
        for (int round = 1; round <= rounds; round++) {
            Browser user = new Browser(site.client());

            as(user, (request, response) -> {
                Container container = DI.container(request);
                CyclicBarrier together = new CyclicBarrier(4);
                Crowd.of(4, 4, number -> {
                    together.await();
                    container.get(Cart.class);
                });
            });

            assertThat(user.cookiesSet()).isOne();
            assertThat(as(user, USE)).isEqualTo("cart " + round);
        }
    }

    @Test
    void stoppingClosesThemOnceAfterTheirRequestsAlsoInAContainerThatLivesOn() throws Exception {
        List<DIException> failures = new CopyOnWriteArrayList<>();
        deploy(new Setup(Registration.REGISTER).inCode(filter -> filter.onCloseError(failures::add)));
        as(
                ann,
                (request, response) -> cartOf(request).onClose(() -> {
                    throw new IllegalStateException("at the stop");
                }));
        as(new Browser(site.client()), USE);
        awaitSessions(2);

        stopServer();

        assertThat(closings()).containsExactly(1, 1);
        assertThat(site.application().isClosed()).isFalse();
        assertThat(site.application().openSubContainers()).isZero();
        assertThat(failures)
                .singleElement()
                .satisfies(failure -> assertThat(failure).hasRootCauseMessage("at the stop"));
    }

    @Test
    void aClosersFailureIsLoggedWithNoSessionIdAndNeverReachesTheUser() throws Exception {
        deploy(setup());
        as(
                ann,
                (request, response) -> cartOf(request).onClose(() -> {
                    throw new IllegalStateException("no");
                }));
        String id = ann.sessionId();
        awaitSessions(1);

        assertThat(as(ann, (request, response) -> {
                    HttpSession session = request.getSession();
                    Collections.list(session.getAttributeNames())
                            .forEach(name -> request.setAttribute("shown", name + session.getAttribute(name)));
                    session.invalidate();
                    response.getWriter().print(request.getAttribute("shown"));
                }))
                .startsWith("io.github.scopedi.session")
                .doesNotContain(id);

        assertThat(Logs.messagesOfLibrary()).containsExactly("SEVERE Closing the container of a session failed.");
        assertThat(Logs.ofLibrary().get(0).getThrown())
                .hasRootCauseMessage("no")
                .hasMessageNotContaining(id);
    }

    /** A singleton that reaches the user's cart. */
    @Singleton
    record Till(Provider<Cart> cart) {}

    /** A servlet that is made for each request, as it needs the cart. */
    static final class Checkout extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Inject
        transient Cart cart;

        @Inject
        transient Till till;

        @Inject
        transient Transaction transaction;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            transaction.onCommit(
                    open -> response.setHeader("Committed", cartOf(request).use()));
            response.getWriter().write(cart.use() + " " + till.cart().get().use());
        }
    }

    public static final class Shop implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(
                            new Transaction.Module(),
                            DI.web().serve("/checkout", Checkout.class).serve("/di", DIInspectorServlet.class))
                    .add(Def.wired(Till.class));
        }
    }

    @Test
    void routesProvidersCommitsAndTheInspectorWorkWithThem() throws Exception {
        deploy(new Setup(Registration.REGISTER).module(Shop.class));

        assertThat(ann.get("/checkout")).isEqualTo("cart 1 cart 1");
        assertThat(site.client().get("/checkout").headers().allValues("Committed"))
                .containsExactly("cart 2");
        Browser bob = new Browser(site.client());
        as(bob, (request, response) -> DI.get(request, Transaction.class).onCommit(open -> cartOf(request)));
        assertThat(as(bob, USE)).as("the commit has started the session").isEqualTo("cart 3");

        Browser operator = new Browser(site.client());
        String page = operator.get("/di");
        assertThat(Jsoup.parse(page)
                        .select("h2:contains(session) + table tbody th")
                        .eachText())
                .containsExactly("Cart");
        assertThat(page)
                .doesNotContain(ann.sessionId())
                .as("nor the library's own definitions")
                .doesNotContain("SessionFinder", "in service", "serve /");
        assertThat(operator.cookiesSet()).isZero();
    }
}
