package io.github.scopedi.servlet.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.scopedi.Action;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.WebApp;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Every way in which a servlet can answer. */
public final class Answers {
    private static final byte[] SMALL = "body".getBytes(UTF_8);

    /** What to ask for, and with which method and further header. */
    public record Way(String method, String path, String header) {}

    private final Map<String, Way> ways = new LinkedHashMap<>();
    private final Site site;

    private Answers(Site site) {
        this.site = site;
    }

    /** Gives an application the files, and the servlets for them, that some of the ways need. */
    public static Setup withFiles(Setup setup, Engine engine) {
        setup.option(WebApp.Option.COMPRESSION)
                .file("small.txt", "body")
                .file("middle.txt", "body".repeat(5_000))
                .file("large.txt", "body".repeat(100_000))
                .then(engine::addFileServlet);
        return engine == Engine.TOMCAT_11
                ? setup.file("page.jsp", "<%@ page session=\"false\" %><%= \"body\".repeat(5000) %>")
                        .then(engine::addJsp)
                : setup;
    }

    /** Adds their handlers to a site, and returns them by name. */
    public static Map<String, Way> addTo(Site site, Engine engine) {
        Answers answers = new Answers(site);
        answers.addBodies(engine);
        answers.addHeads(engine);
        answers.addDispatches(engine);
        answers.addAsync();
        return answers.ways;
    }

    private String add(String name, Handler handler) {
        String path = site.route((request, response) -> {
            response.setContentType("text/plain;charset=UTF-8");
            response.setHeader("Success", "yes");
            handler.handle(request, response);
        });
        ways.put(name, new Way("GET", path, "Accept: */*"));
        return path;
    }

    private void addBodies(Engine engine) {
        add("nothing", (request, response) -> {});
        String small = add(
                "a small body",
                (request, response) -> response.getOutputStream().write(SMALL));
        add("flushBuffer", (request, response) -> response.flushBuffer());
        add("a flush of the stream", (request, response) -> {
            response.getOutputStream().println("b\u00f6dy");
            response.getOutputStream().flush();
        });
        add("a close of the stream", (request, response) -> {
            response.getOutputStream().print(42);
            response.getOutputStream().close();
        });
        add("a flush of the writer", (request, response) -> {
            response.setLocale(Locale.GERMANY);
            response.getWriter().printf("body %.1f%n", 1.5).flush();
        });
        add(
                "a close of the writer",
                (request, response) -> response.getWriter().append("body").close());
        add(
                "checkError",
                (request, response) -> response.getWriter()
                        .print(response.getWriter().append("body").checkError()));
        add("a full buffer", (request, response) -> {
            for (int i = response.getBufferSize(); i >= 0; i--) {
                response.getOutputStream().write('b');
            }
        });
        add("a buffer that is just full", (request, response) -> {
            // Tomcat keeps an enlarged buffer when it recycles a response. The size that a later request gets would
            // then
            // depend on chance, and so would its body. TransportTest enlarges the buffer on every server.
            if (!engine.isTomcat()) {
                response.setBufferSize(20_000);
            }
            response.getOutputStream().write(new byte[response.getBufferSize()]);
        });
        add("a buffer full of wide characters", (request, response) -> {
            for (int i = response.getBufferSize() * 2 / 3; i >= 0; i--) {
                response.getWriter().print('\u20ac');
            }
        });
        add(
                "one write of half the buffer",
                (request, response) -> response.getOutputStream().write(new byte[response.getBufferSize() / 2]));
        String large = add(
                "one large write",
                (request, response) -> response.getOutputStream().write(new byte[100_000]));
        add("a reset", (request, response) -> {
            response.getOutputStream().write(SMALL);
            response.reset();
            response.getWriter().print("other");
            response.flushBuffer();
        });
        ways.put("HEAD", new Way("HEAD", small, "Accept: */*"));
        ways.put("HEAD of a large body", new Way("HEAD", large, "Accept: */*"));
        ways.put("compression", new Way("GET", small, "Accept-Encoding: gzip"));
        ways.put("compression of a large body", new Way("GET", large, "Accept-Encoding: gzip"));
    }

    private void addHeads(Engine engine) {
        Map<String, Consumer<HttpServletResponse>> lengths = new LinkedHashMap<>();
        lengths.put("setContentLength", response -> response.setContentLength(4));
        lengths.put("setContentLengthLong", response -> response.setContentLengthLong(4));
        lengths.put("setHeader", response -> response.setHeader("content-length", "4"));
        lengths.put("addHeader", response -> response.addHeader("Content-Length", "4"));
        lengths.put("setIntHeader", response -> response.setIntHeader("Content-Length", 4));
        lengths.put("addIntHeader", response -> response.addIntHeader("Content-Length", 4));
        lengths.forEach((name, length) -> {
            add(name + " first", (request, response) -> {
                length.accept(response);
                response.getOutputStream().write(SMALL);
            });
            add(name + " last", (request, response) -> {
                response.getOutputStream().write(SMALL);
                length.accept(response);
            });
        });
        add("a length of zero", (request, response) -> response.setContentLength(0));
        add("sendRedirect", (request, response) -> response.sendRedirect("/elsewhere"));
        if (engine.servletMinorVersion > 0) {
            add(
                    "sendRedirect with a status",
                    (request, response) ->
                            call(response, "sendRedirect", List.of(String.class, int.class), "/elsewhere", 303));
            add(
                    "sendRedirect with its body",
                    (request, response) ->
                            call(response, "sendRedirect", List.of(String.class, boolean.class), "/elsewhere", false));
            add(
                    "sendRedirect with both",
                    (request, response) -> call(
                            response,
                            "sendRedirect",
                            List.of(String.class, int.class, boolean.class),
                            "/elsewhere",
                            307,
                            true));
            add(
                    "a ByteBuffer",
                    (request, response) -> call(
                            response.getOutputStream(), "write", List.of(ByteBuffer.class), ByteBuffer.wrap(SMALL)));
        }
    }

    /** Calls a method of Servlet 6.1. */
    private static void call(Object target, String name, List<Class<?>> parameters, Object... arguments)
            throws ReflectiveOperationException {
        Class<?> owner = target instanceof ServletOutputStream ? ServletOutputStream.class : HttpServletResponse.class;
        owner.getMethod(name, parameters.toArray(new Class<?>[0])).invoke(target, arguments);
    }

    private void addDispatches(Engine engine) {
        for (String name : List.of("nothing", "a small body", "a close of the writer", "one large write")) {
            String target = ways.get(name).path();
            add(
                    "a forward to " + name,
                    (request, response) -> request.getRequestDispatcher(target).forward(request, response));
            add(
                    "an include of " + name,
                    (request, response) -> request.getRequestDispatcher(target).include(request, response));
            add(
                    "an async dispatch to " + name,
                    (request, response) -> request.startAsync().dispatch(target));
        }
        for (String file : List.of("small.txt", "middle.txt", "large.txt", "page.jsp")) {
            if (engine == Engine.TOMCAT_11 || !file.endsWith(".jsp")) {
                ways.put(file, new Way("GET", "/" + file, "Accept: */*"));
            }
        }
    }

    private void addAsync() {
        add(
                "a completion in the dispatch",
                (request, response) -> request.startAsync().complete());
        add("a flush in the dispatch that went async", (request, response) -> {
            AsyncContext async = request.startAsync();
            response.flushBuffer();
            async.complete();
        });
        addWorker(
                "a completion by a worker",
                async -> async.getResponse().getWriter().print("body"));
        addWorker("a flush by a worker", async -> async.getResponse().flushBuffer());
        add("a completion by way of the request", (request, response) -> {
            request.startAsync(request, response)
                    .start(() -> request.getAsyncContext().complete());
        });
        add("a completion on the engine's own context", (request, response) -> {
            response.getOutputStream().write(SMALL);
            ServletRequest own = request instanceof ServletRequestWrapper wrapper ? wrapper.getRequest() : request;
            request.startAsync();
            AsyncContext async = own.getAsyncContext();
            async.start(async::complete);
        });
        add("non-blocking writes", (request, response) -> {
            AsyncContext async = request.startAsync();
            ServletOutputStream out = response.getOutputStream();
            Iterator<byte[]> parts = List.of(SMALL, new byte[100_000]).iterator();
            out.setWriteListener(new WriteListener() {
                @Override
                public void onWritePossible() throws IOException {
                    while (out.isReady()) {
                        if (!parts.hasNext()) {
                            async.complete();
                            return;
                        }
                        out.write(parts.next());
                    }
                }

                @Override
                public void onError(Throwable failure) {
                    async.complete();
                }
            });
        });
    }

    private void addWorker(String name, Action<AsyncContext> work) {
        add(name, (request, response) -> {
            AsyncContext async = request.startAsync();
            async.start(() -> {
                try {
                    work.run(async);
                } catch (Exception refused) {
                    ((HttpServletResponse) async.getResponse()).setStatus(200);
                } finally {
                    async.complete();
                }
            });
        });
    }
}
