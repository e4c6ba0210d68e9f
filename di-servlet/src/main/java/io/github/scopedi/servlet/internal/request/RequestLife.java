package io.github.scopedi.servlet.internal.request;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.commit.Commit;
import io.github.scopedi.servlet.internal.commit.RequestGuard;
import io.github.scopedi.servlet.internal.engine.Engine;
import io.github.scopedi.servlet.internal.engine.RequestEnd;
import io.github.scopedi.servlet.internal.engine.RequestObserver;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.spi.Containers;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One request and its container. No single callback marks the end of a request on every engine, so several things
 * {@linkplain Holds hold} the container open, and it is deleted when the last lets go:
 *
 * <ul>
 *   <li>each pass through the filter, while it runs;
 *   <li>the {@link AsyncCycles}, until the last is complete;
 *   <li>the {@link Engine}, until its own end of the request, which bridges the gap before an error page; and where
 *       that end can come early, each of its calls to the application.
 * </ul>
 */
final class RequestLife extends Holds
        implements RequestObserver, ScopedRequest.Life, Commit.Life, Consumer<Container>, Runnable {
    final OpenRequests owner;
    private final Object key;

    // Copied, because warnings need them when the engine has already recycled the request.
    private final String method;
    private final String uri;

    // The first pass writes these while it has a hold, and every later reader has since read or changed the holds.
    private @Nullable CurrentDispatch latest;
    private @Nullable Container container;
    private @Nullable RequestEnd end;

    /** Null in an application that has no {@code onSuccess} action. */
    private @Nullable RequestGuard guard;

    private volatile @Nullable AsyncCycles cycles;

    /** What left a forward or include whose caller is out of the filter's sight, and may or may not have caught it. */
    private volatile @Nullable Throwable escaped;

    /** Starts held for its first pass. */
    RequestLife(OpenRequests owner, Object key, HttpServletRequest request) {
        this.owner = owner;
        this.key = key;
        this.method = request.getMethod();
        this.uri = request.getRequestURI();
    }

    @Override
    public Container container() {
        Container current = container;
        if (current == null) {
            throw Problems.containerClosed();
        }
        return current;
    }

    /** Runs the rest of the chain, and gives up the hold that was taken for it. */
    void pass(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            DispatcherType type = request.getDispatcherType();
            if (type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE) {
                passAndReturn(request, response, chain);
            } else {
                passDispatch(request, response, chain);
            }
        } finally {
            release(PASS);
        }
    }

    private void passDispatch(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        boolean outermost = passes() == 1;
        try {
            ScopedRequest added = wrap(request);
            proceed(request, added, response, chain);
        } catch (Throwable e) {
            // Further in, a filter between two of ours may still catch it.
            if (outermost) {
                fail(e);
            }
            throw e;
        } finally {
            if (outermost) {
                leaveOutermost(request);
            }
        }
    }

    /** The caller goes on with what it had. It may be another web application, which shares the attributes. */
    private void passAndReturn(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        boolean outermost = passes() == 1;
        CurrentDispatch outer = latest;
        HttpServletRequest outerRequest = outer == null ? request : outer.request();
        HttpServletResponse outerResponse = outer == null ? response : outer.response();
        Object outerContainer = request.getAttribute(DI.REQUEST_ATTRIBUTE);
        ScopedRequest added = wrap(request);
        try {
            proceed(request, added, response, chain);
        } catch (Throwable e) {
            if (outermost && end == null) {
                fail(e); // nobody will tell whether it was caught, and a needless rollback is the lesser harm
            } else if (outermost) {
                escaped = e;
            }
            throw e;
        } finally {
            if (outer != null) {
                outer.follow(outerRequest, outerResponse);
            }
            boolean goesOn = outermost && leaveOutermost(request);
            if (added != null && !goesOn) {
                added.withdraw();
            }
            if (outerContainer == null ? !goesOn : outerContainer != container) {
                request.setAttribute(DI.REQUEST_ATTRIBUTE, outerContainer);
            }
        }
    }

    /** Returns the wrapper that it has added, if the request needed one. */
    private @Nullable ScopedRequest wrap(HttpServletRequest request) {
        boolean wrapped = ScopedRequest.nearest(request) instanceof ScopedRequest scoped && scoped.life() == this;
        return wrapped || owner.passesBare(request) ? null : ScopedRequest.addTo(request, this, owner.engine);
    }

    private void proceed(
            HttpServletRequest request, @Nullable ScopedRequest added, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest passed = added == null ? request : added.outermost(request);
        if (latest == null && owner.channels != null) {
            guard = new RequestGuard(this, owner.channels, request, response);
        }
        HttpServletResponse answer = guard == null ? response : guard.wrap(response, request.getDispatcherType());
        if (latest == null) {
            latest = new CurrentDispatch(this, passed, answer);
            open(request, latest);
        } else {
            latest.follow(passed, answer);
            ServletRequest own = Engine.innermost(request);
            if (own.getAttribute(DI.REQUEST_ATTRIBUTE) != container) {
                request.setAttribute(DI.REQUEST_ATTRIBUTE, container);
            }
        }
        Container.Entered entered = container == null ? null : container.enter();
        SessionObserver sessions = container != null && passes() == 1 ? owner.sessions : null;
        try (entered) {
            if (sessions != null) {
                sessions.dispatchStarts(container(), passed);
            }
            if (guard == null) {
                chain.doFilter(passed, answer);
            } else {
                guard.commit().dispatch(passed, answer, chain, passes() == 1);
                latest.afterCommit(passed);
            }
        } finally {
            if (sessions != null) {
                sessions.dispatchEnds(container(), latest.request());
            }
        }
    }

    /** Returns null until the first dispatch has reached the filter. */
    @Nullable
    CurrentDispatch latest() {
        return latest;
    }

    @Override
    public void attributeChanged(HttpServletRequest request, String name) {
        if (owner.sessions != null && container != null && SpringSession.isAttribute(name) && !hasEnded()) {
            owner.sessions.springSessionChanged(container, request);
        }
    }

    private void open(HttpServletRequest request, CurrentDispatch supplies) {
        // Before the container: if an eager definition fails, the error page must not make it a second time.
        try {
            end = owner.engine.awaitEnd(request, key, this);
        } finally {
            if (end == null) {
                releaseEngine();
            }
        }
        Containers.openWithLateSupply(owner.application, supplies, this);
    }

    /** Takes the new container, before its eager objects are made. */
    @Override
    public void accept(Container opened) {
        container = opened;
        requireNonNull(latest).request().setAttribute(DI.REQUEST_ATTRIBUTE, opened);
    }

    /** Returns whether async work goes on. */
    private boolean leaveOutermost(HttpServletRequest request) {
        if (end != null && owner.engine.mayDrop(request)) {
            owner.lookForDropped();
        }
        AsyncCycles known = cycles;
        if (known != null && known.watchAgain()) {
            return true;
        }
        AsyncContext unseen = Engine.asyncContextOf(request); // started on a request that does not wrap ours
        if (unseen != null) {
            asyncStarted(unseen);
        }
        return unseen != null;
    }

    @Override
    public void asyncStarted(AsyncContext context) {
        cycles().watch(context);
        if (latest != null) {
            latest.keepWrappersOfServer();
        }
        if (guard != null) {
            guard.commit().asyncStarted();
        }
    }

    @Override
    public AsyncContext shown(AsyncContext context, ServletRequest wrapper) {
        return guard == null ? context : guard.wrap(context, wrapper);
    }

    @Override
    public ServletInputStream shown(ServletInputStream input) {
        return guard == null ? input : guard.wrap(input);
    }

    @Override
    public boolean hold() {
        return container != null && take(WORK);
    }

    @Override
    public void letGo() {
        release(WORK);
    }

    @Override
    public void report(DIException refusal) {
        Problems.logRefusal(refusal, method, uri);
    }

    private synchronized AsyncCycles cycles() {
        AsyncCycles known = cycles;
        if (known == null) {
            known = new AsyncCycles(
                    this,
                    cause -> {
                        fail(cause);
                        owner.hurryForDropped();
                    },
                    () -> {
                        if (guard != null) {
                            guard.commit().asyncCompleted();
                        }
                    });
            cycles = known;
        }
        return known;
    }

    private void fail(Throwable cause) {
        if (!hasEnded() && container != null) {
            container.fail(cause);
        }
    }

    private void failIfUncaught() {
        Throwable thrown = escaped;
        if (thrown != null && end != null && end.sawException()) {
            fail(thrown);
        }
    }

    @Override
    public boolean callBegins() {
        return take(WORK);
    }

    @Override
    public void callEnded(ServletRequest request) {
        try {
            failIfUncaught();
            AsyncContext going = Engine.asyncContextOf(request); // perhaps started by a filter ahead of ours
            if (going != null && !cycles().hasSeen(going)) {
                asyncStarted(going);
            }
        } finally {
            release(WORK);
        }
    }

    @Override
    public void engineEnded(boolean asyncToo) {
        try {
            failIfUncaught();
            AsyncCycles known = cycles;
            if (asyncToo && known != null) {
                known.giveUp();
            }
        } finally {
            releaseEngine();
        }
    }

    /** Returns whether the server has ended the request without telling any listener. */
    boolean wasDropped() {
        return !hasEnded() && end != null && end.wasMissed();
    }

    void endDropped() {
        AsyncCycles known = cycles;
        if (known != null && known.isGoingOn()) {
            fail(Problems.asyncFailed());
        }
        engineEnded(true);
    }

    @Override
    void end() {
        if (end == null) {
            run();
            return;
        }
        try {
            end.execute(this);
        } catch (RejectedExecutionException e) {
            run();
        }
    }

    /** Deletes the container of the ended request. */
    @Override
    public void run() {
        try {
            if (container != null) {
                owner.closer.delete(container, method, uri);
            }
        } finally {
            owner.forget(key, this);
        }
    }

    /** Closes the container whatever holds it, because the application is stopping. */
    void abort() {
        DIException reason = Problems.stoppedWhileOpen(method, uri);
        if (guard != null && !hasEnded()) {
            guard.commit().closesByForce(reason);
        }
        boolean running = endByForce();
        Container current = container;
        if (current != null && running) {
            owner.closer.force(current, reason, method, uri);
        } else if (current != null) {
            owner.closer.close(current, method, uri);
        }
        owner.forget(key, this);
    }

    boolean belongsTo(OpenRequests requests) {
        return owner == requests;
    }
}
