package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Rows;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Which {@code <error-page>} the server chooses for an exception that the container has wrapped. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("inXmlAndInCode")
@SuppressWarnings("serial") // nothing here is ever stored
class ErrorPagesByTypeTest extends OnOwnServer {
    private static final Handler NEEDS_USER = (request, response) -> DI.get(request, "orders");

    private Site site;

    public static final class NotLoggedIn extends RuntimeException {}

    public static final class Failing implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(
                    Def.of(deps -> {
                                throw new NotLoggedIn();
                            })
                            .named("user")
                            .in(Scope.REQUEST),
                    Def.of(deps -> deps.get("user")).named("orders").in(Scope.REQUEST));
        }
    }

    private static final class Page extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().write(request.getPathInfo());
        }
    }

    static Stream<Arguments> inXmlAndInCode() {
        return Engine.available()
                .flatMap(engine -> Stream.of(Registration.SHORT_WEB_XML, Registration.REGISTER)
                        .map(registration -> Arguments.of(engine, registration)));
    }

    private void deploy(Setup setup) throws Exception {
        for (Class<?> type : List.of(NotLoggedIn.class, SQLException.class, DIException.class)) {
            setup.xml("<error-page><exception-type>%s</exception-type><location>/page/%s</location></error-page>"
                    .formatted(type.getName(), type.getSimpleName()));
        }
        site = setup.module(Failing.class)
                .module(Rows.Module.class)
                .then(context -> context.addServlet("page", new Page()).addMapping("/page/*"))
                .deployOn(server);
    }

    private String outcomeOf(Handler handler) {
        HttpResponse<String> reply = site.call(handler);
        return reply.statusCode() + " " + reply.body();
    }

    @Test
    void byDefaultTheServerSeesTheDIException() throws Exception {
        deploy(setup());

        assertThat(outcomeOf(NEEDS_USER)).isEqualTo("500 /DIException");
    }

    @Test
    void withUnwrapExceptionsTheServerSeesWhatAFactoryOrTheCommitHasThrown() throws Exception {
        deploy(setup().parameter("unwrapExceptions", " true ").inCode(DIFilter::unwrapExceptions));
        String needsUser = site.route(NEEDS_USER);

        assertThat(outcomeOf(NEEDS_USER)).isEqualTo("500 /NotLoggedIn");
        // Tomcat and Undertow wrap every exception of an async dispatch, so that case is compared with a plain servlet.
        String throwsItself = site.route((request, response) -> {
            throw new NotLoggedIn();
        });
        assertThat(outcomeOf((request, response) -> request.startAsync().dispatch(needsUser)))
                .isEqualTo(outcomeOf((request, response) -> request.startAsync().dispatch(throwsItself)));
        assertThat(outcomeOf((request, response) -> {
                    try {
                        request.getRequestDispatcher(needsUser).include(request, response);
                    } catch (NotLoggedIn tooEarly) {
                        response.getWriter().write("unwrapped for the calling servlet");
                    } catch (RuntimeException e) {
                        // Undertow puts a RuntimeException around the exception of an include.
                        throw new ServletException(e instanceof DIException ? e : e.getCause());
                    }
                }))
                .isEqualTo("500 /NotLoggedIn");
        assertThat(outcomeOf((request, response) -> WithRows.rows(request).write(Rows.BAD)))
                .isEqualTo("500 /SQLException");
        assertThat(outcomeOf((request, response) -> {
                    WithRows.rows(request).write(Rows.BAD);
                    response.flushBuffer();
                }))
                .isEqualTo("500 /SQLException");
        assertThat(outcomeOf((request, response) -> DI.get(request, "undefined")))
                .isEqualTo("500 /DIException");
        assertThat(WithRows.stored(site)).isEmpty();
    }
}
