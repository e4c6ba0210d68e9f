package io.github.scopedi.boot;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Transaction;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** A running Boot application. */
record Booted(ConfigurableApplicationContext context, Container app, Client client) implements AutoCloseable {
    @EnableAutoConfiguration
    static class Defaults {
        @Bean
        DIModule probes() {
            return binder -> binder.install(new ProbeModule(), new Transaction.Module());
        }
    }

    static Booted from(Class<?>... sources) {
        SpringApplication application = new SpringApplication(Defaults.class);
        application.addPrimarySources(List.of(sources));
        application.setRegisterShutdownHook(false);
        ConfigurableApplicationContext context = application.run(
                "--server.address=" + Server.HOST,
                "--server.port=0",
                "--server.tomcat.basedir=target/tomcat",
                "--spring.main.banner-mode=off",
                "--logging.level.root=off");
        int port = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        return new Booted(context, context.getBean(Container.class), new Client(port, ""));
    }

    @Override
    public void close() {
        context.close();
    }
}
