package io.github.scopedi.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.AbstractModule;
import com.google.inject.BindingAnnotation;
import com.google.inject.Inject;
import com.google.inject.Provider;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import com.google.inject.TypeLiteral;
import com.google.inject.assistedinject.Assisted;
import com.google.inject.assistedinject.AssistedInject;
import com.google.inject.name.Named;
import com.google.inject.name.Names;
import com.google.inject.servlet.RequestScoped;
import com.google.inject.servlet.SessionScoped;
import com.google.inject.util.Types;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Other libraries' annotations mean what they mean there. Unqualified names are Guice's. */
@SuppressWarnings({"UnusedVariable", "UnusedMethod", "UnnecessaryQualifier", "QualifierOrScopeOnInjectMethod"
}) // the container reads them
class HonouredTest {
    private final Warned warned = new Warned();

    private ContainerBuilder wiring(Class<?>... classes) {
        return warned.builder(Arrays.stream(classes).map(Def::wired).toArray(Def<?>[]::new))
                .install(Db::define);
    }

    private <T> T make(Class<T> type) {
        return wiring(type).build().get(type);
    }

    @AfterEach
    void nothingIsWarnedOf() {
        assertThat(warned.lines).isEmpty();
    }

    static final class Members {
        @javax.inject.Inject
        Db javax;

        @Inject
        @javax.inject.Named("replica")
        Db guice;

        @jakarta.inject.Inject
        @Named("replica")
        @jakarta.inject.Named("replica")
        Db both;

        @Inject
        @SuppressWarnings({"InjectOnFinalField", "GuiceInjectOnFinalField", "UnnecessaryAssignment"}) // Guice allows it
        final Db fixed = null;

        Db constructed;
        Db set;

        public Members() {}

        @Inject
        Members(Db db) {
            constructed = db;
        }

        @javax.inject.Inject
        @Named("replica")
        void set(Db db) {
            set = db;
        }
    }

    @Test
    void injectAndNamedCountFromEveryPackage() {
        Members members = make(Members.class);
        assertThat(List.of(members.javax, members.fixed, members.constructed)).containsOnly(Db.MAIN);
        assertThat(List.of(members.guice, members.both, members.set)).containsOnly(Db.REPLICA);
        assertThat(wiring().build().inject(new Members()).guice).isEqualTo(Db.REPLICA);
        assertThat(Key.of(Db.class).qualified(Names.named("replica")))
                .isEqualTo(Key.of(Db.class).named("replica"));
    }

    static final class Optionals {
        @Inject(optional = true)
        Db present;

        @Inject(optional = true)
        @Named("size")
        int size = 5;

        @Inject(optional = true)
        Set<Runnable> plugIns = Set.of(() -> {});

        final List<String> calls = new ArrayList<>();

        @Inject(optional = true)
        void all(Db db) {
            calls.add("all");
        }

        @Inject(optional = true)
        void some(Db db, @Named("size") int size) {
            calls.add("some");
        }
    }

    static final class Needy {
        @Inject
        @Named("archive")
        Db db;
    }

    @Test
    void onlyAnOptionalMemberMayGoWithout() {
        Optionals optionals = make(Optionals.class);
        assertThat(List.of(optionals.present, optionals.size, optionals.calls))
                .containsExactly(Db.MAIN, 5, List.of("all"));
        assertThat(optionals.plugIns).hasSize(1);
        assertThatThrownBy(wiring(Needy.class)::build).hasMessageContainingAll("NOT_FOUND", "Needy.db");
    }

    @BindingAnnotation
    @Retention(RetentionPolicy.RUNTIME)
    @interface Blue {}

    @javax.inject.Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Red {}

    record Providers(@Blue Provider<Db> guice, @Red javax.inject.Provider<Db> javax, List<Provider<Db>> all) {}

    @Test
    void qualifiersAndProvidersDoToo() {
        Providers providers = wiring(Providers.class)
                .add(
                        Def.value(new Db("blue")).qualified(Blue.class),
                        Def.value(new Db("red")).qualified(Red.class))
                .build()
                .get(Providers.class);
        assertThat(List.of(
                        providers.guice().get().name(), providers.javax().get().name()))
                .containsExactly("blue", "red");
        assertThat(providers.all())
                .extracting(each -> each.get().name())
                .containsExactly("main", "replica", "blue", "red");
        assertThat(Set.of(providers.guice(), providers.javax())).hasSize(2);
    }

    static final class Clock implements Provider<Instant> {
        @Override
        public Instant get() {
            return Instant.EPOCH;
        }
    }

    record Timed(Provider<Instant> clock) {}

    @Test
    void aProviderOfTheApplicationsOwnIsStillFound() {
        assertThat(wiring(Clock.class, Timed.class).build().get(Timed.class).clock())
                .isInstanceOf(Clock.class);
    }

    @Singleton
    static final class OfGuice {}

    @javax.inject.Singleton
    static final class OfJavax {}

    @ApplicationScoped
    static class OfCdi {}

    @Singleton
    @jakarta.inject.Singleton
    @SuppressWarnings("MoreThanOneScopeAnnotationOnClass")
    static final class OfTwo {}

    @RequestScoped
    static final class GuiceRequest {}

    @jakarta.enterprise.context.RequestScoped
    static final class CdiRequest extends OfCdi {}

    @Dependent
    static final class CdiUnshared extends OfCdi {}

    @javax.inject.Scope
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.TYPE, ElementType.METHOD})
    @interface PerTask {}

    @PerTask
    static final class OfTask {}

    @Test
    void scopesDoToo() {
        Container app = wiring(
                        OfGuice.class,
                        OfJavax.class,
                        OfCdi.class,
                        OfTwo.class,
                        GuiceRequest.class,
                        CdiRequest.class,
                        CdiUnshared.class,
                        OfTask.class)
                .scopeAnnotation(PerTask.class, Scope.SUB_REQUEST)
                .build();
        assertThat(app.definitions().subList(0, 8))
                .extracting(definition ->
                        app.graph().scopeOf(definition).map(Scope::name).orElse("none"))
                .containsExactly("app", "app", "app", "app", "request", "request", "none", "sub-request");
    }

    @SessionScoped
    static final class GuiceSession {}

    @jakarta.enterprise.context.SessionScoped
    static final class CdiSession extends OfCdi {}

    @Test
    void soDoTheSessionScopes() {
        Container app = wiring(GuiceSession.class, CdiSession.class)
                .install(DI.sessionModule())
                .build();
        assertThat(app.definitions().subList(0, 2))
                .extracting(definition -> app.graph().scopeOf(definition).orElseThrow())
                .containsExactly(Scope.SESSION, Scope.SESSION);
    }

    static final class Reports extends AbstractModule {
        @Provides
        @Singleton
        @Named("report")
        StringBuilder report(@Named("replica") Db db) {
            return new StringBuilder(db.name());
        }
    }

    @Test
    void provideTakesTheMethodsOfAGuiceModule() {
        Container app = wiring().provide(new Reports()).build();
        assertThat(app.get("report")).hasToString("replica").isSameAs(app.get("report"));
    }

    static final class Query {
        final String text;

        @AssistedInject
        Query(Db db, @Assisted String table) {
            text = db.name() + "." + table;
        }

        @AssistedInject
        Query(@Named("replica") Db db, @Assisted String table, @Assisted int limit) {
            text = db.name() + "." + table + " " + limit;
        }
    }

    record Count(Db db, String table) {
        Count() {
            this(Db.REPLICA, "none");
        }

        @dagger.assisted.AssistedInject
        Count(@dagger.assisted.Assisted("table") String table, Db db) {
            this(db, table);
        }
    }

    interface Queries {
        Query all(String table);

        Query some(int limit, String table);

        Count count(@dagger.assisted.Assisted("table") String table);
    }

    @Test
    void eachMethodOfAFactoryFindsItsAssistedInjectConstructor() {
        Queries queries = wiring().add(Def.assisted(Queries.class)).build().get(Queries.class);
        assertThat(List.of(queries.all("t").text, queries.some(3, "t").text, queries.count("t")))
                .containsExactly("main.t", "replica.t 3", new Count(Db.MAIN, "t"));
    }

    @Test
    void guicesTypesMakeTheSameKeys() {
        Key<Map.Entry<String, List<? extends Db>[]>> key = new Key<>() {};
        assertThat(Key.ofType(new TypeLiteral<Map.Entry<String, List<? extends Db>[]>>() {}.getType()))
                .isEqualTo(key)
                .hasSameHashCodeAs(key);
        assertThat(Key.ofType(Types.listOf(Db.class))).isEqualTo(new Key<List<Db>>() {});
    }
}
