package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs its tests on each engine under each registration, with one server for all tests of such a pair. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("combinations")
abstract class OnSharedSite {
    static Server server;
    static Site site;

    @Parameter(0)
    Engine engine;

    @Parameter(1)
    Registration registration;

    static Stream<Arguments> combinations() {
        return Engine.available().flatMap(engine -> Registration.ALL.stream().map(way -> Arguments.of(engine, way)));
    }

    @BeforeParameterizedClassInvocation
    static void start(Engine engine, Registration registration) throws Exception {
        server = engine.start();
        site = new Setup(registration).deployOn(server).warmedUp();
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
    }

    @BeforeEach
    void forgetEarlierTests() {
        site.reset();
        Logs.clear();
    }

    @AfterEach
    void everythingIsClosedOnce() {
        site.awaitIdle();
        eventually(() -> assertThat(site.stories())
                .allSatisfy(story ->
                        assertThat(story).containsOnlyOnce(Probe.CLOSED).endsWith(Probe.CLOSED)));
    }
}
