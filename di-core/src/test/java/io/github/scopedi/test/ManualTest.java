package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Assisted;
import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import io.github.scopedi.Initializer;
import io.github.scopedi.Provides;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The code that the manual shows. {@link DocsTest} keeps the two the same. */
class ManualTest {
    private final List<String> log = new ArrayList<>();

    final class Pool implements AutoCloseable {
        Transaction begin() {
            return new Transaction();
        }

        @Override
        public void close() {
            log.add("pool closed");
        }
    }

    final class Transaction implements AutoCloseable {
        void rollback() {
            log.add("rolled back");
        }

        @Override
        public void close() {
            log.add("transaction closed");
        }
    }

    @Test
    void scopes() {
        Def<Pool> pool = Def.of(Pool.class, deps -> new Pool());
        Def<Transaction> tx = Def.of(Transaction.class, deps -> deps.get(pool).begin())
                .named("tx")
                .in(Scope.REQUEST)
                .onFailure((open, cause) -> open.rollback());

        try (Container app = Container.builder().add(pool, tx).build()) {
            try (Container request = app.subContainer()) {
                request.get(tx); // creates the pool, then the transaction
                request.fail(new IOException("the client went away"));
            } // rolls the transaction back, and closes it
        } // closes the pool

        assertThat(log).containsExactly("rolled back", "transaction closed", "pool closed");
    }

    interface Mailer {
        String send(String text);
    }

    @Singleton
    record SmtpMailer(
            @Named("smtp.host") String host,
            @Named("smtp.port") @IfMissing("25") int port) implements Mailer {
        @Override
        public String send(String text) {
            return text + " by " + host + ":" + port;
        }
    }

    @RequestScoped
    record Signup(Mailer mailer, Clock clock) {}

    static final class MailModule implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.bind(Mailer.class, SmtpMailer.class);
            binder.add(Def.wired(Signup.class), Def.value("localhost").named("smtp.host"));
        }

        @Provides
        @Singleton
        Clock clock() {
            return Clock.systemUTC();
        }
    }

    @Test
    void wiring() {
        try (Container app = Container.builder().install(new MailModule()).build()) {
            assertThat(app.subContainer().get(Signup.class).mailer().send("hello"))
                    .isEqualTo("hello by localhost:25");
        }
    }

    @Test
    void overriding() {
        Mailer fake = text -> "kept " + text;
        Container app = Container.builder()
                .install(new MailModule())
                .override(Mailer.class, Def.value(Mailer.class, fake))
                .build();

        assertThat(app.subContainer().get(Signup.class).mailer()).isSameAs(fake);
    }

    @Test
    void overridingAChild() {
        Mailer fake = text -> "kept " + text;
        Container app = Container.builder()
                .overrideChild("mail", binder -> binder.add(Def.value(Mailer.class, fake)))
                .build();
        Container child = app.child("mail", new MailModule()); // somewhere in production code

        assertThat(child.get(Mailer.class)).isSameAs(fake);
    }

    final class Server implements Initializer, AutoCloseable {
        @Inject
        Pool pool;

        @Override
        public void init() {
            log.add("listening");
        }

        @Override
        public void close() {
            log.add("stopped listening");
        }
    }

    @Test
    void starting() {
        Container app = Container.builder()
                .add(Def.component(new Server()), Def.component(new Pool()))
                .onStart(deps -> log.add("ready"))
                .startTimeout(Duration.ofSeconds(30))
                .build();
        app.shutdown(Duration.ofSeconds(10));

        assertThat(log).containsExactly("listening", "ready", "stopped listening", "pool closed");
    }

    @Singleton
    record Reports(Provider<Transaction> transaction) {}

    @Test
    @SuppressWarnings("try") // an entry is only there to be closed
    void reachingTheRequest() {
        Def<Transaction> tx =
                Def.of(Transaction.class, deps -> new Pool().begin()).in(Scope.REQUEST);
        Container app = Container.builder()
                .allowNarrowerProviders()
                .add(tx, Def.wired(Reports.class))
                .build();
        Reports reports = app.get(Reports.class);

        try (Container job = app.subContainer();
                Container.Entered entered = job.enter()) {
            assertThat(reports.transaction().get()).isSameAs(job.get(tx));
        }
    }

    static final class OptionalMailModule {
        @Provides
        @Singleton
        @Nullable
        Mailer mailer(@Named("smtp.host") Optional<String> host) {
            return host.map(name -> new SmtpMailer(name, 25)).orElse(null);
        }
    }

    @Test
    void aFeatureIsAbsentUntilItIsConfigured() {
        ContainerBuilder builder = Container.builder().provide(new OptionalMailModule());
        assertThat(builder.build().find(Mailer.class)).isEmpty();
        assertThat(builder.add(Def.value("mx").named("smtp.host")).build().find(Mailer.class))
                .contains(new SmtpMailer("mx", 25));
    }

    record Letter(Mailer mailer, @Assisted String text) {}

    interface Letters {
        Letter write(String text);
    }

    @Test
    void assistedFactory() {
        Container app = Container.builder()
                .install(new MailModule())
                .add(Def.assisted(Letters.class))
                .build();

        assertThat(app.get(Letters.class).write("hello").text()).isEqualTo("hello");
    }

    @Test
    void decorating() {
        Container app = Container.builder()
                .install(new MailModule())
                .decorate(Mailer.class, (inner, deps) -> text -> inner.send("[test] " + text))
                .build();

        assertThat(app.get(Mailer.class).send("hello")).startsWith("[test] hello");
    }
}
