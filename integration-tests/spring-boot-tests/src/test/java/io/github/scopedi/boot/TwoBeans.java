package io.github.scopedi.boot;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DIFilter;
import java.util.List;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** The least that gives each request a container, which the recipe is compared with. */
class TwoBeans {
    @Bean
    Container container(List<DIModule> modules) {
        return Container.builder()
                .install(binder -> modules.forEach(binder::install))
                .build();
    }

    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE) // which Boot ignores here
    ServletContextInitializer diFilter(Container app) {
        return new DIFilter(app)::register;
    }
}
