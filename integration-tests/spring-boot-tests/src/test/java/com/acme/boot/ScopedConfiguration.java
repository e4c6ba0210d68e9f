package com.acme.boot;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.ServletContext;
import java.time.Duration;
import java.util.List;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@Configuration(proxyBeanMethods = false)
public class ScopedConfiguration implements WebMvcConfigurer {
    @Bean
    Container container(List<DIModule> modules) {
        return Container.builder().install(modules.toArray(DIModule[]::new)).build();
    }

    @Bean
    ServletContextInitializer diFilter(Container app) {
        return new FilterFirst(app);
    }

    @Order(Ordered.HIGHEST_PRECEDENCE)
    record FilterFirst(Container app) implements ServletContextInitializer {
        @Override
        public void onStartup(ServletContext context) {
            new DIFilter(app).register(context);
        }
    }

    @Bean
    DisposableBean drain(Container app) {
        return () -> app.shutdown(Duration.ofSeconds(20));
    }

    @Override
    public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
        resolvers.add(0, (request, response, handler, thrown) -> {
            DI.container(request).fail(thrown);
            return null; // the next resolver answers
        });
    }
}
