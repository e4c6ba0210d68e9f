package com.acme.boot;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.context.annotation.RequestScope;

@Configuration(proxyBeanMethods = false)
public class ShopConfiguration {
    @Bean
    DIModule shop(Warehouse warehouse) {
        return binder -> binder.add(Def.value(warehouse), Def.wired(Mailer.class), Def.wired(Basket.class));
    }

    @Bean
    FactoryBean<Mailer> mailer(Container app) {
        return new Exposed<>(app, Mailer.class);
    }

    @Bean(destroyMethod = "")
    @RequestScope
    Basket basket(HttpServletRequest request) {
        return DI.get(request, Basket.class);
    }
}
