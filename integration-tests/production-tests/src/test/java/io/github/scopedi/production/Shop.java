package io.github.scopedi.production;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.LoggerFactory;

/** An application on a server of its own, and the lines that the application has logged through Logback. */
final class Shop implements AutoCloseable {
    final List<ILoggingEvent> lines = new CopyOnWriteArrayList<>();
    final Container app;
    final Site site;

    private final Logger logger = (Logger) LoggerFactory.getLogger("com.acme");
    private final Server server;

    Shop(Engine engine, DIModule module) throws Exception {
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent line) {
                line.prepareForDeferredProcessing(); // copies the MDC of this thread
                lines.add(line);
            }
        };
        appender.start();
        logger.addAppender(appender);
        server = engine.start();
        app = Container.builder().install(module).build();
        site = new Setup(Registration.NONE)
                .then(context -> new DIFilter(app).register(context))
                .deployOn(server);
        site.errorPage((request, response) -> {});
    }

    void awaitIdle() {
        eventually(() -> assertThat(app.openSubContainers()).isZero());
    }

    @Override
    public void close() throws IOException {
        try (app) {
            server.close();
        } finally {
            logger.detachAndStopAllAppenders();
        }
    }
}
