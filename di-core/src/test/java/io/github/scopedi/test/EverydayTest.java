package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Provides;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import org.junit.jupiter.api.Test;

/** Runs the code of the manual's page on everyday use. */
class EverydayTest {
    interface Mailer {}

    @Singleton
    record SmtpMailer(@Named("smtp.port") int port) implements Mailer {}

    @RequestScoped
    record Orders(
            Mailer mailer, Clock clock, @Named("upload") Path upload) {}

    static final class ShopModule implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.wired(Orders.class));
            binder.bind(Mailer.class, SmtpMailer.class);
            binder.add(Def.value("25").named("smtp.port")); // injected as @Named("smtp.port") int port
            binder.add(Def.of(Path.class, deps -> Files.createTempFile("upload", null))
                    .named("upload")
                    .in(Scope.REQUEST)
                    .closeWith(Files::deleteIfExists));
        }

        @Provides
        @Singleton
        Clock clock() {
            return Clock.systemUTC();
        }
    }

    @Test
    void aRequestHasItsOwnObjectsAndSharesTheApplications() {
        Container app = Container.builder().install(new ShopModule()).build();
        try (app) {
            Orders orders;
            try (Container request = app.subContainer()) {
                orders = request.get(Orders.class);
                assertThat(request.get(Orders.class)).isSameAs(orders);
                assertThat(orders.upload()).exists();
            }
            assertThat(orders.upload()).doesNotExist();
            assertThat(orders.mailer()).isSameAs(app.get(Mailer.class)).isEqualTo(new SmtpMailer(25));
            assertThat(orders.clock()).isSameAs(app.get(Clock.class));
        }
    }
}
