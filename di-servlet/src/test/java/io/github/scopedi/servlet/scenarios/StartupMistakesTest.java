package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIListener;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebInitParam;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What the start says about the usual mistakes in {@code web.xml}. */
@ParameterizedClass(name = "{0}")
@MethodSource("noRegistration")
class StartupMistakesTest extends OnOwnServer {
    @WebServlet(initParams = {@WebInitParam(name = "colour", value = "red"), @WebInitParam(name = "size", value = "S")})
    public static final class Page extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().write(getInitParameter("colour") + " " + getInitParameter("size"));
        }
    }

    public static final class Pages implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(DI.web()
                    .serve("/shop", Page.class, more -> more.setInitParameter("size", "L"))
                    .serve("/shop/cart/*", Page.class, more -> more.addMapping("/shopping"))
                    .serve("/pay.do", Page.class)
                    .serve("*.pdf", Page.class));
        }
    }

    public static final class EarlyListener implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            DI.application(event.getServletContext());
        }
    }

    private static String listener(Class<?> type) {
        return "<listener><listener-class>" + type.getName() + "</listener-class></listener>";
    }

    private Site deploy(Map<String, String> parameters, String... patterns) throws Exception {
        String declaration = Registration.SHORT_WEB_XML.webXml("di", parameters);
        String mapping = declaration.substring(declaration.indexOf("<filter-mapping>"));
        return setup().xml(declaration.replace(mapping, ""))
                .xml(Stream.of(patterns)
                        .map(each -> mapping.replace("/*", each))
                        .collect(Collectors.joining()))
                .xml(listener(DIListener.class))
                .deployOn(server);
    }

    private Site deployPages(String... patterns) throws Exception {
        return deploy(Map.of("modules", Pages.class.getName()), patterns);
    }

    @Test
    void aRouteGetsTheInitParametersOfItsAnnotationUnlessItSetsThemItself() throws Exception {
        Site site = deployPages("/*");

        assertThat(site.client().get("/pay.do").body()).isEqualTo("red S");
        assertThat(site.client().get("/shop").body()).isEqualTo("red L");
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @Test
    void theStartNamesAllRoutesIfTheFilterHasNoMapping() throws Exception {
        deployPages();

        assertThat(Logs.messagesOfLibrary())
                .singleElement()
                .asString()
                .contains("routes at \"*.pdf\", \"/pay.do\", \"/shop\", \"/shop/cart/*\", \"/shopping\".")
                .contains("<filter-name>di</filter-name><url-pattern>/*</url-pattern>");
    }

    @Test
    void theStartNamesOnlyTheRoutesThatNoMappingCovers() throws Exception {
        deployPages("/shop/*", "*.do");

        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("at \"*.pdf\", \"/shopping\".");
    }

    @Test
    void eachUnknownInitParameterIsNamedWithTheNearestValidName() throws Exception {
        deploy(Map.of("modules", Pages.class.getName(), "drainseconds", "1", "linger", "1"), "/*")
                .client()
                .get("/shop"); // Undertow starts a filter at its first request

        assertThat(Logs.messagesOfLibrary())
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains("WARNING", "\"drainseconds\"", "\"drainSeconds\""),
                        line -> assertThat(line).contains("WARNING", "\"linger\"", "\"lingerSeconds\""));
    }

    @Test
    void aMisspeltModulesParameterIsNamedAlthoughTheListenerStopsTheStart() {
        assertThatThrownBy(() -> deploy(Map.of("module", Pages.class.getName()), "/*"))
                .hasStackTraceContaining("DIListener finds no application container");

        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("\"module\"", "\"modules\"");
    }

    @Test
    void aListenerThatComesTooEarlyIsToldToDeclareDIListenerFirst() {
        assertThatThrownBy(() -> setup().xml(listener(EarlyListener.class) + listener(DIListener.class))
                        .xml(Registration.SHORT_WEB_XML.webXml("di", Map.of("modules", Pages.class.getName())))
                        .deployOn(server))
                .hasStackTraceContaining("declare the listener " + DIListener.class.getName() + " first");
    }
}
