package io.github.scopedi.boot;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.boot.Basket;
import com.acme.boot.Mailer;
import com.acme.boot.ScopedConfiguration;
import com.acme.boot.ShopConfiguration;
import com.acme.boot.Warehouse;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;

class BeansTest {
    @RestController
    static class Till {
        private final Basket basket;

        Till(Basket basket, @SuppressWarnings("unused") Mailer mailer) {
            this.basket = basket;
        }

        @PostMapping("/basket")
        void fill() {
            basket.fill();
        }
    }

    static class PlainBeans {
        @Bean
        DIModule shop(Warehouse warehouse) {
            return binder -> binder.add(Def.value(warehouse), Def.wired(Mailer.class), Def.wired(Basket.class));
        }

        @Bean(destroyMethod = "")
        Mailer mailer(Container app) {
            return app.get(Mailer.class);
        }

        @Bean
        @RequestScope
        Basket basket(HttpServletRequest request) {
            return DI.get(request, Basket.class);
        }
    }

    private static List<String> journalOfOneVisit(Class<?> beans) {
        Warehouse warehouse;
        try (Booted booted = Booted.from(ScopedConfiguration.class, Warehouse.class, Till.class, beans)) {
            warehouse = booted.context().getBean(Warehouse.class);
            assertThat(booted.client().post("/basket").statusCode()).isEqualTo(200);
        }
        return warehouse.journal();
    }

    @Test
    void eachObjectStartsAndClosesOnceAndBeforeWhatItUses() {
        assertThat(journalOfOneVisit(ShopConfiguration.class))
                .containsExactly(
                        "mailer started",
                        "basket filled",
                        "basket closed",
                        "mailer stopped",
                        "mailer closed",
                        "warehouse closed");
    }

    @Test
    void aPlainBeanIsClosedTwiceAndNoDestroyMethodKeepsSpringFromAnnotatedCallbacks() {
        assertThat(journalOfOneVisit(PlainBeans.class))
                .containsSequence("basket closed", "basket closed")
                .containsSequence("mailer started", "mailer started")
                .containsSubsequence("mailer stopped", "mailer stopped")
                .containsOnlyOnce("mailer closed");
    }
}
