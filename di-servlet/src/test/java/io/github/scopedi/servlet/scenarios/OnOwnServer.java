package io.github.scopedi.servlet.scenarios;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.provider.Arguments;

/** Gives each test an empty server. Subclasses say for which engines and registrations. */
abstract class OnOwnServer {
    Server server;

    @Parameter(0)
    Engine engine;

    @Parameter(1)
    Registration registration;

    static Stream<Arguments> everyRegistration() {
        return OnSharedSite.combinations();
    }

    static Stream<Arguments> bothWebXmls() {
        return everyRegistration().filter(pair -> ((Registration) pair.get()[1]).isWebXml());
    }

    static Stream<Arguments> noRegistration() {
        return Engine.available().map(engine -> Arguments.of(engine, Registration.NONE));
    }

    @BeforeEach
    void start() throws Exception {
        server = engine.start();
    }

    @AfterEach
    void stop() throws IOException {
        if (server != null) {
            server.close();
        }
    }

    void stopServer() throws IOException {
        Server running = server;
        server = null;
        running.close();
    }

    Setup setup() {
        return new Setup(registration);
    }
}
