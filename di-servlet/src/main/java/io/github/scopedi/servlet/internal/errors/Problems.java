package io.github.scopedi.servlet.internal.errors;

import static io.github.scopedi.internal.errors.Names.quote;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Creates the module's exceptions, and writes its log messages. */
public final class Problems {
    private static final String FILTER = "io.github.scopedi.servlet.DIFilter";

    /** The most causes that are followed. The limit is needed because a chain of causes may be a cycle. */
    static final int LONGEST_CHAIN = 20;

    private Problems() {}

    public static ServletException cannotStart(String filter, DIException cause) {
        return new ServletException("DIFilter " + quote(filter) + " cannot start. See the cause.", cause);
    }

    public static DIException noContainer() {
        return problem(
                Kind.NOT_FOUND,
                "there is no application container.",
                "name DIModule classes in the filter's init parameter \"modules\", use new DIFilter(app), or set the"
                        + " ServletContext attribute " + quote(DI.APPLICATION_ATTRIBUTE) + " before filters start");
    }

    public static ServletException neverStarted(DIException cause) {
        return new ServletException(
                "DIFilter got a request before its init method was called, and cannot start by itself. See the cause.",
                cause);
    }

    public static DIException noServletContext() {
        return problem(Kind.INVALID, "the request has no ServletContext.", "call the filter's init first");
    }

    public static DIException twoContainers() {
        return problem(
                Kind.DUPLICATE,
                "this web application is given two application containers.",
                "use only one of the init parameter \"modules\", new DIFilter(app) and the ServletContext attribute;"
                        + " a second DIFilter needs none of them");
    }

    public static DIException attributeIsNoContainer(Class<?> found) {
        return problem(
                Kind.WRONG_TYPE,
                "the ServletContext attribute " + quote(DI.APPLICATION_ATTRIBUTE) + " holds a " + found.getName()
                        + ", which is not this application's Container type.",
                "store what ContainerBuilder.build() returns, and keep one copy of di-core on the class path");
    }

    public static DIException containerClosed() {
        return problem(
                Kind.CLOSED,
                "the application container is closed.",
                "close the container only after the server has stopped");
    }

    public static DIException noRequestScope(Scope scope) {
        return problem(
                Kind.WRONG_SCOPE,
                "the application container has no scope narrower than " + quote(scope.name()) + " for requests.",
                "define at least two scopes, and give the filter the container of the widest scope");
    }

    public static DIException registeredTwice() {
        return problem(
                Kind.DUPLICATE, "a DIFilter is already registered in this web application.", "call register only once");
    }

    public static DIException badSeconds(String parameter, String text) {
        return problem(
                Kind.INVALID,
                "the init parameter " + quote(parameter) + " is " + quote(text) + ".",
                "write a whole number of seconds, 0 or more");
    }

    public static DIException badFlag(String parameter, String text) {
        return problem(
                Kind.INVALID,
                "the init parameter " + quote(parameter) + " is " + quote(text) + ".",
                "write true or false");
    }

    public static void warnOfUnknownParameter(String filter, String name, String nearest) {
        log(
                Level.WARNING,
                "DIFilter " + quote(filter) + " ignores the unknown init parameter " + quote(name)
                        + ". The nearest valid name is " + quote(nearest) + ".",
                null);
    }

    public static DIException negativeLimit(String setting, Duration limit) {
        return problem(Kind.INVALID, "the " + setting + " limit is " + limit + ".", "give a duration of zero or more");
    }

    public static IllegalStateException alreadyRunning() {
        return new IllegalStateException("This DIFilter is running. Configure it before the server starts.");
    }

    public static DIException moduleNotLoaded(String className, Throwable cause) {
        return causedBy(
                cause,
                Kind.NOT_FOUND,
                "the module class " + quote(className) + " cannot be loaded.",
                "give the fully qualified name in \"modules\" (Outer$Inner for a nested class), and deploy the class"
                        + " together with the classes that it uses");
    }

    public static DIException notAModule(String className) {
        return problem(
                Kind.WRONG_TYPE,
                "the class " + quote(className) + " in \"modules\" does not implement DIModule.",
                "implement io.github.scopedi.DIModule, or take the class off the list");
    }

    public static DIException moduleNotConstructible(String className, Throwable cause) {
        return causedBy(
                cause,
                Kind.INVALID,
                "the module class " + quote(className) + " cannot be instantiated.",
                "make it a concrete public class with a public constructor without parameters");
    }

    public static DIException moduleThrew(String className, Throwable cause) {
        return causedBy(
                cause,
                Kind.BUILD_FAILED,
                "the module " + quote(className) + " threw " + cause.getClass().getName() + ".",
                "see the cause");
    }

    public static DIException requestNotFiltered() {
        return problem(
                Kind.NOT_FOUND,
                "this request has no container, because it has not passed a DIFilter.",
                "call new DIFilter(app).register(servletContext), or map " + FILTER
                        + " to /* in web.xml, before the filters that use it");
    }

    public static DIException applicationNotStarted() {
        return problem(
                Kind.NOT_FOUND,
                "this web application has no container, because neither DIListener nor a DIFilter has started it.",
                "declare the listener io.github.scopedi.servlet.DIListener first in web.xml, before the listeners that"
                        + " use the container; or register a DIFilter in code before this call");
    }

    public static ServletException notHttp() {
        return new ServletException("DIFilter serves HTTP requests only.");
    }

    public static IllegalStateException requestEnded() {
        return new IllegalStateException("The request has ended, and the server may be reusing its objects."
                + " Copy what later work needs while the request runs.");
    }

    public static IllegalStateException sessionTooLate() {
        return new IllegalStateException(
                "A session cannot start once the response is committed, because its cookie could not be sent. Get the"
                        + " session-scoped object before you write the response.");
    }

    public static IllegalStateException sessionEndedAtOnce() {
        return new IllegalStateException("The session ended while its container was being opened.");
    }

    public static IllegalStateException springSessionOutOfReach() {
        return new IllegalStateException("Spring Session manages the session of this request, but DIFilter has not seen"
                + " Spring Session's request wrapper in this dispatch. Map Spring Session's filter in front of"
                + " DIFilter, for the dispatcher types REQUEST, ERROR and ASYNC, or get the object with"
                + " DI.get(request, ...).");
    }

    public static IllegalStateException sessionReplacedLater() {
        return new IllegalStateException("This request has used the objects of the server's session, and a later filter"
                + " replaces that session. Those objects could belong to a user who has logged out. Map the filter that"
                + " provides the sessions in front of DIFilter.");
    }

    public static IllegalStateException springSessionNotSaved(Throwable cause) {
        return new IllegalStateException(
                "The request has been committed, but saving its Spring Session afterwards failed. DIFilter needs to"
                        + " save the session only if Spring Session's filter is mapped behind DIFilter.",
                cause);
    }

    public static TimeoutException asyncTimedOut() {
        return new TimeoutException("The async request timed out.");
    }

    public static ServletException asyncFailed() {
        return new ServletException("The server has aborted the async request without reporting a cause.");
    }

    public static DIException requestFailed(Throwable failure) {
        return causedBy(
                failure,
                Kind.CANCELLED,
                "the request failed before its work was committed, so it cannot respond with success.",
                "see the cause; set a status of 400 or more, or call succeed() before the step that can fail");
    }

    public static IllegalStateException errorAfterHeaders(int status) {
        return new IllegalStateException(
                "The application asked for the status " + status + " after the headers had been sent.");
    }

    public static IOException abortedByApplication() {
        return new IOException("The application has dropped the connection with sendError(-1).");
    }

    public static IOException writeFailed() {
        return new IOException("A write to the client has failed.");
    }

    public static IOException responseRefused(@Nullable DIException refusal) {
        return new IOException("DIFilter has refused to send the response, because the request has failed.", refusal);
    }

    /** Returns whether {@code cause} is the thrown exception itself or one of its causes. */
    public static boolean isCausedBy(@Nullable Throwable thrown, Throwable cause) {
        return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .limit(LONGEST_CHAIN)
                .anyMatch(cause::equals);
    }

    public static DIException lingeredTooLong(String method, String uri, Duration limit) {
        return problem(
                Kind.CANCELLED,
                "the container of " + request(method, uri) + " is closed by force: a sub-container was still open "
                        + limit.toMillis() + " ms after the request ended.",
                "close each sub-container when its work is done, or raise the filter's linger limit");
    }

    public static DIException stoppedWhileOpen(String method, String uri) {
        return problem(
                Kind.CANCELLED,
                "the container of " + request(method, uri) + " is closed by force: the application is stopping.",
                "if such requests should finish, raise the filter's drain limit");
    }

    public static DIException closeFailed(Throwable cause) {
        return causedBy(
                cause,
                Kind.CLOSE_FAILED,
                "closing an object threw " + cause.getClass().getName() + ".",
                "see the cause");
    }

    public static void warn(DIException problem) {
        log(Level.WARNING, String.valueOf(problem.getMessage()), null);
    }

    public static void warnOfIncompleteRegistration(String filter, String reason) {
        log(
                Level.WARNING,
                "The server does not let DIFilter " + quote(filter) + " complete its own registration: "
                        + reason
                        + ". Unless they are there already, add <async-supported>true</async-supported> to the filter,"
                        + " and the <dispatcher> types REQUEST, FORWARD, INCLUDE, ERROR and ASYNC to its mapping.",
                null);
    }

    /** Something that the filter needs to find out from the server, and the consequence if the filter cannot. */
    public enum Capability {
        REQUEST_END(
                "when a request is over",
                "A container will close after its dispatch or async cycle, and an error page will get a new one."),
        SESSION_END(
                "when a session is ending", "An object that is created just as its session ends may not be closed."),
        BUFFERING(
                "when a response is sent",
                "The filter will commit before a flush, a full buffer or a reached Content-Length. If the server sends"
                        + " a response earlier, a failed commit may be reported as a success."),
        SENDING_HEADERS(
                "when the headers of a response are sent",
                "If async work bypasses the filter's AsyncContext, a failed commit may be reported as a success."),
        BODY_LENGTH(
                "how much of a request's body has arrived",
                "An upload that the client cancels over HTTP/2 may be committed."),
        FORWARD_END(
                "how to end a forward",
                "The Content-Type or Content-Length of a forwarded response may differ from the server's own."),
        REOPENING(
                "whether a forwarded response has been sent",
                "If a commit fails after a forward by a named dispatcher, the response may not be reset."),
        CUTTING_OFF(
                "how to cut off a response",
                "If a commit fails after the headers have been sent, the response may still look complete to the"
                        + " client."),
        WORKER_THREADS("which threads serve its requests", "The callbacks of each request will run on a new thread."),
        COOKIES("which cookies a response has", "The 500 of a failed commit may keep the servlet's cookies.");

        private final String question;
        private final String consequence;

        Capability(String question, String consequence) {
            this.question = question;
            this.consequence = consequence;
        }
    }

    public static void warnOfMissingCapability(String server, Capability capability, String reason) {
        log(
                Level.WARNING,
                "DIFilter cannot learn from " + quote(server) + " " + capability.question + ": " + reason + ". "
                        + capability.consequence,
                null);
    }

    public static void warnOfStatusAfterCommit(String method, String uri, int committed, int status) {
        log(
                Level.WARNING,
                "The status of " + request(method, uri) + " changed from " + committed + " to " + status
                        + " after its work was committed, so that work is stored. Set the status before you write the"
                        + " body.",
                null);
    }

    public static DIException servletTooOld(String server) {
        return problem(
                Kind.INVALID,
                "DIFilter needs Servlet 6.0 or later, but " + quote(server) + " runs with Servlet 5.",
                "use Jetty 12, Tomcat 10.1, Undertow 2.3 or a later server, and keep older Servlet API jars off the"
                        + " class path");
    }

    public static DIException notTomcat9(String server) {
        return problem(
                Kind.INVALID,
                "di-servlet-javax supports Tomcat 9, but the server is " + quote(server) + ".",
                "use Tomcat 9, or use di-servlet with Jetty 12, Tomcat 10.1, Undertow 2.3 or a later server");
    }

    public static IOException bodyCutShort() {
        return new IOException("The request's body ended before its Content-Length, so the client has cancelled it.");
    }

    public static void warnOfSkippedRequestScope(Scope given, Scope next) {
        log(
                Level.WARNING,
                "DIFilter was given a container of the scope " + quote(given.name())
                        + ", so each request gets a container of the scope " + quote(next.name())
                        + " and not of \"request\". Request-scoped objects will be unavailable, or shared by all"
                        + " requests. Give the filter a container of the scope just above Scope.REQUEST.",
                null);
    }

    /** The method and the URI are null unless the container belongs to a request. */
    public static void logCloseFailure(
            DIException failure, Scope scope, @Nullable String method, @Nullable String uri) {
        String whose = method != null && uri != null
                ? request(method, uri)
                : scope.equals(Scope.SESSION) ? "a session" : "the application";
        log(Level.ERROR, "Closing the container of " + whose + " failed.", failure);
    }

    public static void logRefusal(DIException refusal, String method, String uri) {
        log(Level.ERROR, "The response to " + request(method, uri) + " has been refused.", refusal);
    }

    public static void warnOfHangingCloser(Duration waited) {
        log(
                Level.WARNING,
                "The application is stopping, but a closer or a commit is still running after "
                        + waited.toSeconds()
                        + " s. All other requests and sessions have been closed. The application's own objects cannot"
                        + " close before that code returns. To find the code, look for the thread scoped-di-closing in"
                        + " a thread dump.",
                null);
    }

    public static void logSweepFailure(Throwable thrown) {
        log(Level.WARNING, "Looking for containers to close failed, and will be tried again.", thrown);
    }

    public static void warnOfTaskAfterRefusal(Throwable thrown) {
        log(
                Level.WARNING,
                "A task of AsyncContext.start has thrown an exception after the filter had refused its response.",
                thrown);
    }

    public static void logHandlerFailure(Throwable thrown) {
        log(Level.ERROR, "The onCloseError handler failed too.", thrown);
    }

    /** The logger is not kept in a static field, since Tomcat gives each web application loggers of its own. */
    static void log(Level level, String message, @Nullable Throwable thrown) {
        try {
            System.getLogger(FILTER).log(level, message, thrown);
        } catch (RuntimeException | LinkageError ignored) {
            // The failure of a logger cannot be reported, and must not keep a container from closing.
        }
    }

    static String request(String method, String uri) {
        return quote(RequestLabel.of(method, uri));
    }

    public static DIException problem(Kind kind, String what, String fix) {
        return new Problem(kind, what, fix).exception();
    }

    public static DIException causedBy(@Nullable Throwable cause, Kind kind, String what, String fix) {
        return new Problem(kind, what, fix).at(List.of(), cause);
    }
}
