package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.use;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the filter makes of {@code web.xml}, and how it refuses a wrong one. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("bothWebXmls")
class DescriptorTest extends OnOwnServer {
    private static final String PROBES = ProbeModule.class.getName();

    @Test
    void readsModulesAsPeopleTypeThemAndAddsTheContextAndItsParameters() throws Exception {
        String settings = Settings.class.getName();
        Site site = setup().parameter("modules", "\n\t " + PROBES + " ,\r\n  " + settings + "\u00a0" + PROBES + ",\n ")
                .parameter("lingerSeconds", "\n 5 ")
                .xml(Registration.parameter("context-param", "colour", "from web.xml"))
                .xml(Registration.parameter("context-param", "size", "from web.xml"))
                .xml(Registration.parameter("context-param", "shape", "from web.xml"))
                .deployOn(server)
                .warmedUp();

        Container application = site.application();
        assertThat(application.get("colour", String.class)).isEqualTo("from web.xml");
        assertThat(application.get("size")).isEqualTo(7);
        assertThat(application.get("shape")).isEqualTo("a module's default");
        assertThat(application.get(ServletContext.class).getContextPath()).isEqualTo("/app");
        assertThat(application.defines(Key.of(HttpServletRequest.class))).isTrue();
    }

    @Test
    void withoutModulesItUsesTheAttributeAndLeavesThatContainerOpen() throws Exception {
        try (Container given = Container.builder().install(new ProbeModule()).build()) {
            Site site = setup().parameter("modules", " ")
                    .then(context -> context.setAttribute(DI.APPLICATION_ATTRIBUTE, given))
                    .deployOn(server);
            site.call((request, response) -> use(request, "servlet"));
            site.assertStory("servlet", CLOSED);
            site.undeploy();

            assertThat(site.application()).isSameAs(given);
            assertThat(given.isClosed()).isFalse();
        }
    }

    // Tomcat starts filters in the order of a hash table, so one of these names comes before "di" and one after.
    @ParameterizedTest
    @ValueSource(strings = {"a", "i"})
    void aFilterWithoutModulesUsesThoseOfAnotherWhicheverStartsFirst(String name) throws Exception {
        Site site = new Setup(Registration.NONE)
                .xml(registration.webXml(name, Map.of()) + registration.webXml("di", Map.of("modules", PROBES)))
                .deployOn(server);
        site.call((request, response) -> use(request, "servlet"));

        site.assertStory("servlet", CLOSED);
    }

    @Test
    void twoFiltersWithTheSameModulesShareOneContainer() throws Exception {
        Site site = setup().xml(registration.webXml("again", Map.of("modules", PROBES)))
                .deployOn(server);
        site.call((request, response) -> use(request, "servlet"));
        site.assertStory("servlet", CLOSED);
        site.undeploy();

        assertThat(site.ledger().openProbesAtClose()).containsExactly(0L);
    }

    static Stream<Arguments> wrongParameters() {
        return Stream.of(
                Arguments.of("modules", "", "there is no application container"),
                Arguments.of("modules", PROBES + ", com.acme.Missing", "\"com.acme.Missing\" cannot be loaded"),
                Arguments.of("modules", "java.lang.String", "\"java.lang.String\" in \"modules\" does not implement"),
                Arguments.of("modules", DIModule.class.getName(), "DIModule\" cannot be instantiated"),
                Arguments.of("modules", NeedsArguments.class.getName(), "NeedsArguments\" cannot be instantiated"),
                Arguments.of("modules", ThrowsWhenMade.class.getName(), "ThrowsWhenMade\" threw java.lang.Illegal"),
                Arguments.of("modules", ThrowsWhenAsked.class.getName(), "no configuration today"),
                Arguments.of("modules", CannotStart.class.getName(), "the database is down"),
                Arguments.of("lingerSeconds", "1m", "\"lingerSeconds\" is \"1m\""),
                Arguments.of("drainSeconds", "-1", "\"drainSeconds\" is \"-1\""),
                Arguments.of("drainSeconds", "9".repeat(30), "write a whole number of seconds"));
    }

    @ParameterizedTest
    @MethodSource("wrongParameters")
    void aWrongParameterStopsTheDeploymentAndNamesTheCause(String name, String value, String cause) {
        assertRefused(setup().parameter(name, value), cause);
    }

    @Test
    void twoFiltersWithoutAnyContainerStopTheDeployment() {
        assertRefused(
                setup().parameter("modules", "").xml(registration.webXml("again", Map.of())),
                "there is no application container");
    }

    @Test
    void twoDifferentContainersStopTheDeployment() {
        assertRefused(
                setup().xml(registration.webXml("again", Map.of("modules", Settings.class.getName()))),
                "two application containers");
    }

    static Stream<Arguments> wrongAttributes() {
        Container closed = Container.builder().build();
        closed.close();
        return Stream.of(
                Arguments.of("some text", "holds a java.lang.String"),
                Arguments.of(closed, "the application container is closed"),
                Arguments.of(Container.builder(Scope.APP).build(), "no scope narrower than \"app\""));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("wrongAttributes")
    void anUnusableAttributeStopsTheDeployment(Object value, String cause) {
        assertRefused(
                setup().parameter("modules", "").then(context -> context.setAttribute(DI.APPLICATION_ATTRIBUTE, value)),
                cause);
    }

    private void assertRefused(Setup setup, String cause) {
        assertThatThrownBy(
                        () -> setup.option(WebApp.Option.UNDERTOW_EAGER_FILTERS).deployOn(server))
                .hasStackTraceContaining("cannot start")
                .hasStackTraceContaining(cause)
                .satisfies(DescriptorTest::assertNoMessageOfTheLibraryRepeatsItsCause);
    }

    private static void assertNoMessageOfTheLibraryRepeatsItsCause(Throwable thrown) {
        for (Throwable link = thrown; link.getCause() != null; link = link.getCause()) {
            String causeMessage = link.getCause().getMessage();
            boolean ofLibrary =
                    link.getStackTrace()[0].getClassName().startsWith("io.github.scopedi.servlet.internal.");
            // The message of a ClassNotFoundException is only the name of the class.
            if (ofLibrary && causeMessage != null && !(link.getCause() instanceof ClassNotFoundException)) {
                assertThat(link.getMessage()).doesNotContain(causeMessage);
            }
        }
    }

    public static final class Settings implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.value(7).named("size"))
                    .addIfAbsent(Def.value("a module's default").named("shape"));
        }
    }

    public record NeedsArguments(String text) implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.value(text).named("text"));
        }
    }

    public static final class ThrowsWhenMade implements DIModule {
        public ThrowsWhenMade() {
            throw new IllegalStateException("not today");
        }

        @Override
        public void configure(Binder binder) {}
    }

    public static final class ThrowsWhenAsked implements DIModule {
        @Override
        public void configure(Binder binder) {
            throw new IllegalStateException("no configuration today");
        }
    }

    public static final class CannotStart implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.onStart(deps -> {
                throw new SQLException("the database is down");
            });
        }
    }
}
