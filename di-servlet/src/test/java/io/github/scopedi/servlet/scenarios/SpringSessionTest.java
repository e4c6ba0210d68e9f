package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Cart;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.session.MapSession;
import org.springframework.session.MapSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.web.http.SessionRepositoryFilter;

/** Spring Session replaces the server's sessions, and sends no event when a session ends. There is one {@code DIFilter}. */
@ParameterizedClass(name = "{0}, {2}")
@MethodSource("bothOrders")
class SpringSessionTest extends WithSessions {
    enum Position {
        IN_FRONT,
        BEHIND
    }

    @Parameter(2)
    Position position;

    private final Map<String, Session> store = new ConcurrentHashMap<>();
    private final AtomicInteger reads = new AtomicInteger();
    private final Filter spring = new SessionRepositoryFilter<>(new MapSessionRepository(store) {
        @Override
        public MapSession findById(String id) {
            reads.incrementAndGet();
            return super.findById(id);
        }
    });

    /** Uses the cart without passing the request to the library. */
    private final Handler useThroughProvider = (request, response) -> response.getWriter()
            .write(site.application().get(Till.class).cart().get().use());

    @Singleton
    record Till(Provider<Cart> cart) {}

    /** Counts the requests in a plain session attribute, which an {@code onSuccess} action writes. */
    record Visit(HttpSession session) {
        int earlier() {
            return session.getAttribute("visits") instanceof Integer visits ? visits : 0;
        }
    }

    public static final class Shop implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(
                    Def.wired(Till.class),
                    Def.of(
                                    Visit.class,
                                    deps -> new Visit(
                                            deps.get(HttpServletRequest.class).getSession()))
                            .in(Scope.REQUEST)
                            .onSuccess(visit -> visit.session().setAttribute("visits", visit.earlier() + 1)));
        }
    }

    static Stream<Arguments> bothOrders() {
        return Engine.available()
                .flatMap(engine -> Stream.of(Position.values())
                        .map(position -> Arguments.of(engine, Registration.SHORT_WEB_XML, position)));
    }

    private Setup withSpring() {
        return setup().module(Shop.class).then(context -> add(context, "spring", spring, position == Position.BEHIND));
    }

    private static void add(ServletContext context, String name, Filter filter, boolean behind) {
        FilterRegistration.Dynamic added = context.addFilter(name, filter);
        added.setAsyncSupported(true);
        added.addMappingForUrlPatterns(
                EnumSet.of(DispatcherType.REQUEST, DispatcherType.ERROR, DispatcherType.ASYNC), behind, "/*");
    }

    private void assertEachLoginGetsItsOwnCart(Handler use) {
        assertThat(List.of(as(ann, use), as(ann, use))).containsOnly("cart 1");
        assertThat(store).hasSize(1);
        as(ann, LOG_OUT);

        assertThat(List.of(as(ann, use), as(ann, use))).containsOnly("cart 2");
    }

    @Test
    void theNextUserOfABrowserGetsNewObjectsAndALogoutClosesTheOldObjects() throws Exception {
        deploy(withSpring());

        assertEachLoginGetsItsOwnCart(USE);

        awaitClosings(1, 0);
        awaitSessions(1);
    }

    @Test
    void aSingletonsProviderFindsTheSameSession() throws Exception {
        deploy(withSpring());

        assertEachLoginGetsItsOwnCart(useThroughProvider);
    }

    @Test
    void aFilterBehindSpringSessionsFilterFindsTheSameSession() throws Exception {
        deploy(withSpring().thenFilter("login", (request, response, chain) -> {
            if (request.getParameter("filter") == null) {
                chain.doFilter(request, response);
            } else {
                response.getWriter().write(cartOf(request).use());
            }
        }));
        String use = site.route(USE);

        assertThat(List.of(ann.get(use + "?filter"), ann.get(use))).containsOnly("cart 1");
        as(ann, LOG_OUT);
        assertThat(ann.get(use + "?filter")).isEqualTo("cart 2");
    }

    @Test
    void anAsyncWorkerAndAnErrorPageFindTheSameSession() throws Exception {
        deploy(withSpring());
        as(ann, USE);
        site.errorPage(useThroughProvider);
        assertThat(as(ann, (request, response) -> response.sendError(409))).isEqualTo("409 cart 1");
        awaitSessions(1);

        site.reset();
        CompletableFuture<AsyncContext> async = new CompletableFuture<>();
        CompletableFuture<String> body =
                ann.send(site.route((request, response) -> async.complete(request.startAsync())));
        site.awaitReturn();
        Container container = (Container) awaited(async).getRequest().getAttribute(DI.REQUEST_ATTRIBUTE);
        awaited(async).getResponse().getWriter().write(container.get(Cart.class).use());
        awaited(async).complete();

        assertThat(awaited(body)).isEqualTo("cart 1");
    }

    @Test
    void aRequestThatInvalidatesItsSessionGetsNewObjectsAtOnce() throws Exception {
        deploy(withSpring());
        as(ann, USE);

        assertThat(as(ann, (request, response) -> {
                    Cart old = cartOf(request);
                    request.getSession().invalidate();
                    response.getWriter().write(cartOf(request).use() + " beside " + old.use());
                }))
                .isEqualTo("cart 2 beside cart 1");

        awaitClosings(1, 0);
        assertThat(as(ann, USE)).isEqualTo("cart 2");
    }

    @Test
    void aRequestKeepsItsObjectsWhileAnotherRequestLogsOut() throws Exception {
        deploy(withSpring());
        as(ann, USE);
        Paused slow = new Paused(ann.at(site.client()), USE, USE);

        as(ann, LOG_OUT);

        assertThat(closings()).containsExactly(0);
        assertThat(slow.finish()).isEqualTo("cart 1cart 1");
        awaitClosings(1);
    }

    @Test
    void changingTheIdKeepsTheObjectsAndCopyingTheAttributesDoesNot() throws Exception {
        deploy(withSpring());
        as(ann, USE);
        as(ann, (request, response) -> request.changeSessionId());
        assertThat(as(ann, USE)).isEqualTo("cart 1");

        // The session ends where the library cannot see it, as in a filter that does not call the rest of the chain.
        Session old = store.remove(store.keySet().iterator().next());
        Map<String, Object> attributes = new HashMap<>();
        old.getAttributeNames().forEach(name -> attributes.put(name, old.getAttribute(name)));
        as(ann, (request, response) -> attributes.forEach(request.getSession()::setAttribute));

        assertThat(as(ann, USE)).isEqualTo("cart 2");
        awaitClosings(1, 0);
    }

    @Test
    void aLogoutClosesTheObjectsAfterAParallelRequestHasSavedAnOlderCopyOfTheSession() throws Exception {
        deploy(withSpring());
        as(ann, (request, response) -> request.getSession());
        Paused older = new Paused(ann, (request, response) -> request.getSession(), (request, response) -> {});
        as(ann, USE);
        older.finish();

        as(ann, LOG_OUT);

        awaitClosings(1);
    }

    @Test
    void theObjectsOfASessionThatIsDeletedFromTheStoreCloseAtItsTimeOut() throws Exception {
        deploy(withSpring());
        as(ann, BRIEF);

        store.clear();

        awaitClosings(1);
        awaitSessions(0);
    }

    @Test
    @Tag("system")
    void aRequestThatUsesTheSessionButNoSessionObjectKeepsTheObjectsOpen() throws Exception {
        deploy(withSpring());
        Handler useForFourSeconds = (request, response) -> {
            USE.handle(request, response);
            request.getSession().setMaxInactiveInterval(4);
        };
        as(ann, useForFourSeconds);
        String touch = site.route((request, response) -> request.getSession());
        // The second session times out later than the first session would without those requests.
        as(new Browser(site.client()), useForFourSeconds);

        eventually(() -> {
            ann.get(touch);
            assertThat(closings().get(1)).isOne();
        });

        assertThat(as(ann, USE)).isEqualTo("cart 1");
    }

    @Test
    void aRequestThatUsesNoSessionDoesNotReadTheStore() throws Exception {
        deploy(withSpring());
        as(ann, USE);
        awaitSessions(1);
        reads.set(0);

        as(ann, (request, response) -> DI.get(request, HttpServletRequest.class).getMethod());

        awaitSessions(1);
        assertThat(reads).hasValue(0);
    }

    @Test
    void whatAnOnSuccessActionWritesToTheSessionIsSaved() throws Exception {
        deploy(withSpring());
        Handler visit = (request, response) ->
                response.getWriter().print(DI.get(request, Visit.class).earlier());

        assertThat(as(ann, visit) + as(ann, visit) + as(ann, visit)).isEqualTo("012");
        as(ann, LOG_OUT);
        assertThat(as(ann, visit)).isEqualTo("0");
    }

    @Test
    void usingASessionObjectBeforeSpringSessionsFilterHasRunFailsTheRequest() throws Exception {
        assumeTrue(position == Position.BEHIND);
        deploy(setup().thenFilter("early", (request, response, chain) -> {
                    if (request.getDispatcherType() == DispatcherType.REQUEST
                            && request.getParameter("early") != null) {
                        cartOf(request);
                    }
                    chain.doFilter(request, response);
                })
                .then(context -> add(context, "spring", spring, true)));

        assertThat(ann.get(site.route(USE) + "?early")).startsWith("500").contains("in front of DIFilter");
    }

    @Test
    void anErrorPageThatSpringSessionIsNotMappedForNeverGetsTheServersSession() throws Exception {
        deploy(setup().then(context ->
                context.addFilter("spring", spring).addMappingForUrlPatterns(null, position == Position.BEHIND, "/*")));
        site.errorPage((request, response) -> {
            var cart = DI.container(request).tryGet(Cart.class);
            response.getWriter()
                    .write(
                            cart.isSuccess()
                                    ? cart.value().use()
                                    : cart.error().getCause().getMessage());
        });
        as(ann, USE);

        assertThat(as(ann, (request, response) -> {
                    request.getSession();
                    response.sendError(409);
                }))
                .isEqualTo("409 cart 1");
        assertThat(as(ann, (request, response) -> response.sendError(409))).contains("REQUEST, ERROR and ASYNC");
    }

    @Test
    @Tag("system")
    void theSessionsOfAnUnknownLibraryWorkToo() throws Exception {
        // Hiding Spring Session's request attributes leaves a filter that the library knows nothing about.
        Filter unknown = (request, response, chain) -> {
            Map<String, Object> hidden = Collections.synchronizedMap(new HashMap<>());
            spring.doFilter(
                    new HttpServletRequestWrapper((HttpServletRequest) request) {
                        @Override
                        public Object getAttribute(String name) {
                            return isSprings(name) && calledBySpring() ? hidden.get(name) : super.getAttribute(name);
                        }

                        @Override
                        public void setAttribute(String name, Object value) {
                            if (isSprings(name)) {
                                hidden.put(name, value);
                            } else {
                                super.setAttribute(name, value);
                            }
                        }

                        @Override
                        public void removeAttribute(String name) {
                            if (hidden.remove(name) == null) {
                                super.removeAttribute(name);
                            }
                        }
                    },
                    response,
                    chain);
        };
        deploy(setup().module(Shop.class)
                .then(context -> add(context, "unknown", unknown, position == Position.BEHIND)));

        assertEachLoginGetsItsOwnCart(useThroughProvider);
        as(ann, (request, response) -> request.getSession().setMaxInactiveInterval(1));

        eventually(() -> assertThat(closings().get(1)).isOne());
    }

    private static boolean isSprings(String attribute) {
        return attribute.startsWith("org.springframework.session.");
    }

    private static boolean calledBySpring() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> name.startsWith("org.springframework.") || name.contains(".servlet.internal."))
                        .findFirst()
                        .orElseThrow()
                        .startsWith("org.springframework."));
    }
}
