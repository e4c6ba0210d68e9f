package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Provides;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.lang.System.Logger.Level;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** What the container says about a {@code DataSource} that it closes, because that may be the server's pool. */
@SuppressWarnings("UnusedMethod") // the container calls them
class DataSourcesTest {
    interface Pool extends DataSource, AutoCloseable {
        @Override
        void close();
    }

    static final class Dao {
        @jakarta.annotation.Resource
        DataSource dataSource;

        @Inject
        Dao() {}
    }

    private final AtomicInteger closes = new AtomicInteger();
    private final Pool pool = (Pool) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Pool.class},
            (self, method, arguments) -> method.getName().equals("close") ? closes.incrementAndGet() : null);
    private final Def<DataSource> lookup = Def.of(DataSource.class, deps -> pool);
    private final RecordingLogger logger = new RecordingLogger(Level.INFO);
    private final ContainerBuilder builder = Container.builder().logger(logger);

    private void assertOneAdvice(String... words) {
        assertThat(logger.lines).singleElement().asString().contains(words).contains("DI.jndi", "keepOpen()");
        logger.lines.clear();
    }

    @Test
    void anUnscopedProvidesMethodIsWarnedOfAtBuildAndEachCloseIsLogged() {
        Container app = builder.install(binder -> binder.provide(new Object() {
                    @Provides
                    DataSource lookUp() {
                        return pool;
                    }
                }))
                .build();
        assertOneAdvice("WARNING", "has no scope");

        for (int requests = 1; requests <= 2; requests++) {
            try (Container request = app.subContainer()) {
                request.get(DataSource.class);
            }
            assertThat(closes).hasValue(requests);
            assertOneAdvice("INFO Closing the DataSource");
        }
    }

    @Test
    void aFactoryThatIsUnsharedOrInTheScopeOfARequestOrSessionIsWarnedOf() {
        Container.builder().logger(logger).add(lookup.unshared()).build();
        assertOneAdvice("WARNING", "has no scope");

        Container.builder()
                .logger(logger)
                .add(Def.of(Pool.class, deps -> pool).in(Scope.REQUEST))
                .build();
        assertOneAdvice("WARNING", "\"request\"");

        Container.builder(Scope.APP, Scope.SESSION, Scope.REQUEST)
                .logger(logger)
                .add(lookup.in(Scope.SESSION))
                .build();
        assertOneAdvice("WARNING", "\"session\"");
    }

    @Test
    void thePoolOfAnApplicationOrTenantIsNotWarnedOfButItsCloseIsLogged() {
        Scope tenant = new Scope("tenant");
        Container app = Container.builder(Scope.APP, tenant, Scope.REQUEST)
                .logger(logger)
                .add(lookup.named("shop"), lookup.named("tenant's").in(tenant))
                .build();
        app.get("shop");
        assertThat(logger.lines).isEmpty();

        app.close();
        assertOneAdvice("INFO Closing the DataSource", "shop");
    }

    @Test
    void closingAManagedDataSourceIsLogged() {
        try (Container app = builder.build()) {
            app.manage(pool);
        }
        assertOneAdvice("INFO Closing the DataSource");
    }

    @Test
    void nothingIsSaidOfADataSourceThatStaysOpen() {
        builder.add(lookup.named("kept").unshared().keepOpen())
                .install(binder -> binder.provide(new Object() {
                    @Provides
                    @Named("chosen")
                    DataSource choose(@Named("kept") DataSource kept) {
                        return kept;
                    }
                }));
        try (Container app = builder.build();
                Container request = app.subContainer()) {
            assertThat(request.get("chosen") == pool).isTrue();
        }
        assertThat(closes).hasValue(0);
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void theWarningAboutAResourceAnnotationSaysHowToDefineTheServersObject() {
        builder.add(Def.wired(Dao.class)).build();

        assertOneAdvice("WARNING @Resource on the field");
    }
}
