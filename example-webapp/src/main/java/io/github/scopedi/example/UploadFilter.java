package io.github.scopedi.example;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.server.Server;

/** Receives the body of a POST, and then dispatches the request to its servlet. A stalled client holds no thread. */
@SuppressWarnings("serial")
@Singleton
final class UploadFilter extends HttpFilter {
    private static final int MAX_BYTES = 64 * 1024;

    private final Options options;
    private final Server jetty;

    @Inject
    UploadFilter(Options options, Server jetty) {
        this.options = options;
        this.jetty = jetty;
    }

    /** Returns the body that has been received, or throws the {@link Problem} that says why there is none. */
    static JsonBody body(HttpServletRequest request) {
        return (JsonBody) ((CompletableFuture<?>) request.getAttribute("body")).join();
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (!request.getMethod().equals("POST")) {
            chain.doFilter(request, response);
            return;
        }
        // The headers are checked first. Once the body is read, Jetty sends "100 Continue" to a client that waits for
        // it.
        Charset charset = JsonBody.declaredCharset(request);
        checkSize(request.getContentLengthLong());
        AsyncContext async = request.startAsync();
        async.setTimeout(0);
        CompletableFuture<JsonBody> body = read(request.getInputStream())
                .orTimeout(options.uploadSeconds, TimeUnit.SECONDS)
                .exceptionally(this::refuse)
                .thenApply(bytes -> new JsonBody(bytes, charset));
        request.setAttribute("body", body);
        var unused = body.whenComplete((json, failure) -> async.dispatch());
    }

    private static CompletableFuture<byte[]> read(ServletInputStream input) {
        CompletableFuture<byte[]> result = new CompletableFuture<>();
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        input.setReadListener(new ReadListener() {
            @Override
            public void onDataAvailable() throws IOException {
                byte[] buffer = new byte[4096];
                while (!result.isDone() && input.isReady() && !input.isFinished()) {
                    received.write(buffer, 0, Math.max(0, input.read(buffer)));
                    checkSize(received.size());
                }
            }

            @Override
            public void onAllDataRead() {
                result.complete(received.toByteArray());
            }

            @Override
            public void onError(Throwable failure) {
                result.completeExceptionally(failure);
            }
        });
        return result;
    }

    private byte[] refuse(Throwable failure) {
        if (failure instanceof Problem problem) {
            throw problem;
        } else if (jetty.isStopping()) {
            throw new Problem(503, "The server is stopping. Nothing was changed; try again.");
        } else if (failure instanceof TimeoutException) {
            throw new Problem(408, "The body did not arrive within " + options.uploadSeconds + " seconds.");
        }
        throw new Problem(400, "The body did not arrive in full.");
    }

    private static void checkSize(long bytes) {
        if (bytes > MAX_BYTES) {
            throw new Problem(413, "The body must not be larger than 64 KiB.");
        }
    }
}
