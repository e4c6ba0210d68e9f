package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.spi.ServletIntegration;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** One request as JAX-RS sees it. It is an object of the request's container, which may be older than the engine's call. */
public final class Exchange {
    /** One pass of the request through an engine. Its methods work on any thread. */
    public interface Call {
        Engine engine();

        ContainerRequestContext context();

        HttpHeaders headers();

        SecurityContext security();
    }

    /** The filling of a member that was asked for too early. */
    interface Task {
        void run() throws Throwable;
    }

    private final Container container;
    private final Queue<Task> postponed = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Call call;
    private volatile @Nullable Object latest;

    Exchange(Container container) {
        this.container = container;
    }

    /** Hears that an engine has taken the request. */
    public static void begin(Container request, Call call) {
        request.get(RestModule.EXCHANGE).call = call;
    }

    /**
     * Hears of an exception, which fails the request unless it is an answer. That no resource has the path is one too, as an
     * engine that is a filter then passes the request on.
     *
     * @param matched whether the engine had come to a resource
     */
    public static void threw(Container request, Throwable thrown, boolean matched) {
        boolean isAnswer = (thrown instanceof WebApplicationException answer
                        && answer.getResponse().getStatus() < HttpServletResponse.SC_BAD_REQUEST)
                || (thrown instanceof NotFoundException && !matched);
        if (!isAnswer) {
            request.fail(thrown);
        }
    }

    boolean hasBegun() {
        return call != null;
    }

    Call call() {
        Call known = call;
        if (known == null) {
            // This check fails first under verify(), which then skips the dependent object as needing a real request.
            ServletIntegration.requireActiveRequest(container);
            throw RestProblems.notInEngine();
        }
        return known;
    }

    /** For what reads the servlet request, which is somebody else's once this one has ended. */
    Call runningCall() {
        Call known = call();
        ServletIntegration.requireActiveRequest(container);
        return known;
    }

    /** Notes the object that the engine is being given, and returns it. */
    Object noteGiven(Object object) {
        latest = object;
        return object;
    }

    boolean isLatest(Object object) {
        return latest == object;
    }

    void postpone(Task task) {
        postponed.add(task);
    }

    void catchUp() throws Throwable {
        for (Task task = postponed.poll(); task != null; task = postponed.poll()) {
            task.run();
        }
    }
}
