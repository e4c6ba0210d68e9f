package io.github.scopedi.benchmarks;

import static java.util.Objects.requireNonNull;

import com.google.inject.Guice;
import com.google.inject.Stage;
import com.google.inject.servlet.GuiceFilter;
import com.google.inject.servlet.ServletModule;
import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.benchmarks.graph.Conn;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestScope;
import org.springframework.web.filter.RequestContextFilter;

/** A web application of one servlet, which gets its {@link Handler} in one contender's way and responds with two bytes. */
final class Site implements ServletContainerInitializer {
    static final List<String> NAMES = List.of("new", "filter", "guice", "spring");

    /** The plain filter, the filter with an {@code onSuccess} action, and the filter with a servlet that the container creates. */
    static final List<String> FEATURES = List.of("filter", "commit", "route");

    /** The filter, and the filter with a monitor that watches for old requests. */
    static final List<String> MONITORING = List.of("filter", "monitor");

    /** The filter; with sessions that the request does not use; and with an object in a plain attribute, or in the session's scope. */
    static final List<String> SESSIONS = List.of("filter", "unused", "attribute", "session");

    private static final byte[] ANSWER = "ok".getBytes(StandardCharsets.US_ASCII);

    private final String contender;
    private final Consumer<Handler> served;

    Site(String contender, Consumer<Handler> served) {
        this.contender = contender;
        this.served = served;
    }

    /** The module that the filter's init parameter {@code modules} names. */
    static final class Wired implements DIModule {
        @Override
        public void configure(Binder binder) {
            ScopedDi.wire(binder);
        }
    }

    /** The same module, where the connection has an action that does nothing. */
    static final class Committing implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(new Wired())
                    .override(Conn.class, Def.wired(Conn.class).onSuccess(conn -> {}));
        }
    }

    /** The same module, with a monitor. */
    static final class Monitored implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(new Wired(), new Monitor().warnAfter(Duration.ofSeconds(30)));
        }
    }

    /** The same module, with a cart for each session. */
    static final class WithSessions implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(new Wired(), DI.sessionModule()).add(Def.wired(Cart.class));
        }
    }

    boolean usesSessions() {
        return contender.equals("attribute") || contender.equals("session");
    }

    /** A servlet that is created for each request, and takes its handler. */
    static final class Injected extends HttpServlet {
        private static final long serialVersionUID = 1;

        private final transient Handler handler;
        private final transient Site site;

        @Inject
        Injected(Handler handler, Site site) {
            this.handler = handler;
            this.site = site;
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            site.answer(handler, response);
        }
    }

    private void answer(Handler handler, HttpServletResponse response) throws IOException {
        served.accept(handler);
        response.getOutputStream().write(ANSWER);
    }

    @Override
    public void onStartup(@Nullable Set<Class<?>> unused, ServletContext context) {
        if (contender.equals("route")) {
            new DIFilter(Container.builder()
                            .install(new Wired(), DI.web().serve("/*", Injected.class))
                            .add(Def.value(this))
                            .build())
                    .register(context);
            return;
        }
        Answering servlet = switch (contender) {
            case "new" -> {
                ByHand byHand = new ByHand();
                yield new Answering(request -> byHand.handler(byHand.connect()), Conn::close);
            }
            case "filter", "commit", "monitor" -> {
                Class<?> module = switch (contender) {
                    case "commit" -> Committing.class;
                    case "monitor" -> Monitored.class;
                    default -> Wired.class;
                };
                addFilter(context, DIFilter.class).setInitParameter("modules", module.getName());
                yield new Answering(request -> DI.get(request, Handler.class), conn -> {});
            }
            case "unused", "attribute", "session" -> {
                Class<?> module = contender.equals("attribute") ? Wired.class : WithSessions.class;
                addFilter(context, DIFilter.class).setInitParameter("modules", module.getName());
                yield new Answering(
                        request -> {
                            if (usesSessions()) {
                                cartOf(request).use(request);
                            }
                            return DI.get(request, Handler.class);
                        },
                        conn -> {});
            }
            case "guice" -> {
                addFilter(context, GuiceFilter.class);
                Provider<Handler> handlers = Guice.createInjector(
                                Stage.PRODUCTION, new ServletModule(), WithGuice::bind)
                        .getProvider(Handler.class);
                yield new Answering(request -> handlers.get(), Conn::close);
            }
            case "spring" -> {
                addFilter(context, RequestContextFilter.class);
                WithSpring spring = new WithSpring(new RequestScope());
                yield new Answering(request -> spring.handler(), conn -> {});
            }
            default -> throw new IllegalArgumentException("no site is named " + contender + ", only " + NAMES);
        };
        context.addServlet("answering", servlet).addMapping("/*");
    }

    private Cart cartOf(HttpServletRequest request) {
        return contender.equals("session") ? DI.get(request, Cart.class) : Cart.inAttributeOf(request.getSession());
    }

    /** Adds the filter by its class, as {@code web.xml} would. */
    private static FilterRegistration.Dynamic addFilter(ServletContext context, Class<? extends Filter> type) {
        FilterRegistration.Dynamic filter = requireNonNull(context.addFilter("contender", type));
        filter.setAsyncSupported(true);
        filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
        return filter;
    }

    private final class Answering extends HttpServlet {
        private static final long serialVersionUID = 1;

        private final transient Function<HttpServletRequest, Handler> handlers;
        private final transient Consumer<Conn> closeByHand;

        Answering(Function<HttpServletRequest, Handler> handlers, Consumer<Conn> closeByHand) {
            this.handlers = handlers;
            this.closeByHand = closeByHand;
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Handler handler = handlers.apply(request);
            try {
                answer(handler, response);
            } finally {
                closeByHand.accept(handler.service.userRepo.conn);
            }
        }
    }
}
