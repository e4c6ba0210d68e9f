package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Label;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestAttributeEvent;
import jakarta.servlet.ServletRequestAttributeListener;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.multipart.support.StandardMultipartHttpServletRequest;

/**
 * Plays each scenario without the filter and with it. The client's answer, and the callbacks, wrappers and attributes
 * that the application sees, must be the same; and with the filter, each step has the one open object of its request.
 */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("everyRegistration")
class TransparencyTest extends OnOwnServer {
    private static final String OURS = "io.github.scopedi";

    /** Undertow runs that dispatch while it completes the request, in no fixed order. */
    private static final String RESCUE =
            "the listener of such a filter answers a throw after startAsync with a dispatch";

    /** Undertow never answers, with or without the filter. */
    private static final String ASYNC_PAGE_OF_EXCEPTION = "the page of an exception goes async and completes";

    /** One application, and what it has seen. */
    private final class Stage implements ServletRequestAttributeListener {
        final List<String> seen = new CopyOnWriteArrayList<>();
        final boolean filtered;
        final Site site;
        volatile Container container;

        Stage(Registration way, String path) throws Exception {
            filtered = way != Registration.NONE;
            site = new Setup(way)
                    .at(path)
                    .then(context -> context.addListener(this))
                    .deployOn(server);
            site.call((request, response) -> {});
        }

        @Override
        public void attributeAdded(ServletRequestAttributeEvent event) {
            if (event.getName().startsWith(OURS) && !event.getName().equals(DI.REQUEST_ATTRIBUTE)) {
                seen.add("attribute " + event.getName());
            }
        }

        /** Notes a step, with the classes of the request's chain. */
        void step(String name, ServletRequest request) {
            List<String> chain = new ArrayList<>();
            for (ServletRequest layer = request;
                    layer instanceof ServletRequestWrapper wrapper;
                    layer = wrapper.getRequest()) {
                chain.add(wrapper.getClass().getName());
            }
            if (filtered) {
                container = DI.container(request);
                chain.stream()
                        .filter(type -> type.contains(".servlet.internal."))
                        .findFirst()
                        .ifPresent(chain::remove);
            }
            step(name + " " + chain);
        }

        void step(String name) {
            seen.add(!filtered || container.tryGet(Probe.class).isSuccess() ? name : name + ", too late");
        }

        void listen(AsyncContext async, Listening more) {
            Listening.to(async, (callback, event) -> {
                step(callback);
                more.on(callback, event);
            });
        }

        String page(String name) {
            return site.route((request, response) -> {
                step(name, request);
                response.getWriter().write(name);
            });
        }

        String play(Scenario scenario) {
            site.reset();
            seen.clear();
            site.errorPage((request, response) -> {
                step("error page", request);
                response.getWriter().write("sorry");
            });
            Handler servlet = scenario.on(this);
            String path = site.route((request, response) -> {
                step("servlet", request);
                servlet.handle(request, response);
            });
            // A client of its own, since an engine may close the connection after an error without saying so.
            return awaited(new Client(server, site.context().getContextPath())
                    .send("POST", path)
                    .handle((reply, broken) -> reply == null ? "no answer" : reply.statusCode() + " " + reply.body()));
        }
    }

    private interface Scenario {
        Handler on(Stage stage);
    }

    private static void removeAttributes(ServletRequest request) {
        Collections.list(request.getAttributeNames()).stream()
                .filter(name -> name.startsWith(OURS))
                .forEach(request::removeAttribute);
    }

    private static ServletRequest bare(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper ? bare(wrapper.getRequest()) : request;
    }

    private static Map<String, Scenario> wrappers() {
        return Map.of(
                "a forward's target casts to the servlet's wrapper",
                stage -> {
                    String target = stage.site.route((request, response) ->
                            stage.step("multipart " + (request instanceof MultipartHttpServletRequest), request));
                    return (request, response) -> request.getRequestDispatcher(target)
                            .forward(new StandardMultipartHttpServletRequest(request, true), response);
                },
                "the servlet casts to the wrapper of a filter ahead of ours",
                stage -> {
                    stage.site.inFront((request, response, chain) -> chain.doFilter(
                            new StandardMultipartHttpServletRequest((HttpServletRequest) request, true), response));
                    return (request, response) ->
                            stage.step("multipart " + (request instanceof MultipartHttpServletRequest));
                },
                "an include with a wrapper around the engine's own request",
                stage -> (request, response) -> {
                    HttpServletRequest own = Label.on((HttpServletRequest) bare(request), "own");
                    request.getRequestDispatcher(stage.page("included")).include(own, response);
                    stage.step("unchanged " + (((ServletRequestWrapper) own).getRequest() == bare(request)));
                },
                "an async dispatch of a wrapper",
                stage -> (request, response) ->
                        request.startAsync(Label.on(request, "async"), response).dispatch(stage.page("dispatched")),
                "a filter ahead of ours hides all attributes",
                stage -> {
                    stage.site.inFront((request, response, chain) -> chain.doFilter(
                            new HttpServletRequestWrapper((HttpServletRequest) request) {
                                @Override
                                public Object getAttribute(String name) {
                                    return name.startsWith(OURS) ? null : super.getAttribute(name);
                                }

                                @Override
                                public void setAttribute(String name, Object value) {
                                    if (!name.startsWith(OURS)) {
                                        super.setAttribute(name, value);
                                    }
                                }
                            },
                            response));
                    return (request, response) -> response.sendError(409);
                });
    }

    private static Map<String, Scenario> attributes() {
        return Map.of(
                "attributes removed before a forward of the engine's own request",
                stage -> (request, response) -> {
                    removeAttributes(request);
                    request.getRequestDispatcher(stage.page("forwarded")).forward(bare(request), response);
                },
                "attributes removed before an error page",
                stage -> (request, response) -> {
                    removeAttributes(request);
                    throw new IllegalStateException("thrown by the test");
                },
                "attributes removed before an async dispatch",
                stage -> (request, response) -> {
                    removeAttributes(request);
                    request.startAsync().dispatch(stage.page("dispatched"));
                },
                "attributes removed before a filter ahead of ours goes on",
                stage -> {
                    stage.site.inFront((request, response, chain) -> {
                        chain.doFilter(request, response);
                        stage.step("way back", bare(request));
                    });
                    return (request, response) -> removeAttributes(request);
                });
    }

    private static Map<String, Scenario> endings() {
        return Map.of(
                "the servlet closes its writer under a filter ahead of ours",
                stage -> {
                    stage.site.inFront((request, response, chain) -> {
                        chain.doFilter(request, response);
                        stage.step("way back");
                    });
                    return (request, response) ->
                            response.getWriter().append("done").close();
                },
                "a worker closes the writer before the listener of such a filter",
                stage -> {
                    stage.site.inFront((request, response, chain) -> {
                        chain.doFilter(request, response);
                        AsyncContext async = request.getAsyncContext();
                        stage.listen(async, (callback, event) -> {});
                        PrintWriter writer = response.getWriter();
                        async.start(() -> {
                            writer.append("done").close();
                            async.complete();
                        });
                    });
                    return (request, response) -> request.startAsync();
                },
                "such a filter goes async after the writer was closed",
                stage -> {
                    stage.site.inFront((request, response, chain) -> {
                        chain.doFilter(request, response);
                        if (catchThrowable(request::startAsync) == null) {
                            request.getAsyncContext().setTimeout(Waiting.SHORT_TIME_OUT);
                            stage.listen(request.getAsyncContext(), (callback, event) -> {});
                        }
                    });
                    return (request, response) ->
                            response.getWriter().append("done").close();
                },
                RESCUE,
                stage -> {
                    stage.site.inFront((request, response, chain) -> {
                        try {
                            chain.doFilter(request, response);
                        } finally {
                            stage.listen(request.getAsyncContext(), (callback, event) -> {
                                if (callback.equals("onError")) {
                                    Throwable refusal = catchThrowable(
                                            () -> event.getAsyncContext().dispatch(stage.page("rescued")));
                                    stage.step("refused " + (refusal != null));
                                }
                            });
                        }
                    });
                    return (request, response) -> {
                        request.startAsync().setTimeout(Waiting.SHORT_TIME_OUT);
                        throw new IllegalStateException("thrown by the test");
                    };
                },
                "a throw after startAsync",
                stage -> (request, response) -> {
                    stage.listen(request.startAsync(), (callback, event) -> {});
                    throw new IllegalStateException("thrown by the test");
                },
                "a time-out",
                stage -> (request, response) -> {
                    request.startAsync().setTimeout(Waiting.SHORT_TIME_OUT);
                    stage.listen(request.getAsyncContext(), (callback, event) -> {});
                },
                "the page of sendError goes async and completes",
                stage -> withAsyncErrorPage(stage, (request, response) -> response.sendError(409)),
                ASYNC_PAGE_OF_EXCEPTION,
                stage -> withAsyncErrorPage(stage, (request, response) -> {
                    throw new IllegalStateException("thrown by the test");
                }));
    }

    private static Handler withAsyncErrorPage(Stage stage, Handler servlet) {
        stage.site.errorPage((request, response) -> {
            response.getWriter().write("sorry");
            stage.step("refused " + (catchThrowable(() -> request.startAsync().complete()) != null));
        });
        return servlet;
    }

    @TestFactory
    Stream<DynamicTest> theApplicationAndItsClientSeeTheSame() throws Exception {
        Stage without = new Stage(Registration.NONE, "/bare");
        Stage with = new Stage(registration, "/app");
        return Stream.of(wrappers(), attributes(), endings())
                .flatMap(scenarios -> new TreeMap<>(scenarios).entrySet().stream())
                .map(scenario -> DynamicTest.dynamicTest(scenario.getKey(), () -> {
                    assumeFalse(engine == Engine.UNDERTOW
                            && List.of(RESCUE, ASYNC_PAGE_OF_EXCEPTION).contains(scenario.getKey()));
                    String name = engine + ": " + scenario.getKey();
                    String expected = without.play(scenario.getValue());
                    assertThat(with.play(scenario.getValue())).as(name).isEqualTo(expected);
                    eventually(() -> assertThat(with.site.application().openSubContainers())
                            .as(name)
                            .isZero());
                    eventually(() -> assertThat(with.seen).as(name).isNotEmpty().isEqualTo(without.seen));
                    assertThat(with.site.stories())
                            .as(name)
                            .singleElement()
                            .satisfies(story -> assertThat(story).containsOnlyOnce(CLOSED));
                }));
    }

    @Test
    void theContainerClosesEvenWhereThePageOfAnExceptionIsNeverSent() throws Exception {
        Site site = setup().deployOn(server).warmedUp();
        site.errorPage((request, response) -> {
            Probe.use(request, "error page");
            request.startAsync().complete();
        });
        var unused = site.send((request, response) -> {
            throw new IllegalStateException("thrown by the test");
        });

        site.assertStory("error page", Probe.FAILED, CLOSED);
    }
}
