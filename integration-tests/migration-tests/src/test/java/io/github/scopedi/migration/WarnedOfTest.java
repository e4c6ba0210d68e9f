package io.github.scopedi.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.inject.AbstractModule;
import com.google.inject.Inject;
import com.google.inject.Singleton;
import com.google.inject.assistedinject.Assisted;
import com.google.inject.multibindings.ProvidesIntoSet;
import com.google.inject.name.Named;
import com.google.inject.servlet.RequestScoped;
import com.google.inject.servlet.SessionScoped;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import jakarta.annotation.Resource;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.interceptor.InterceptorBinding;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;

/** What cannot be honoured gets one warning with the member and a fix, and the application builds as it did. */
@SuppressWarnings({"UnusedVariable", "UnusedMethod"}) // the container reads them
class WarnedOfTest {
    private final Warned warned = new Warned();

    @Transactional
    static final class OnClass {}

    static class OnMethod {
        @Transactional
        void save() {}
    }

    static final class Inherits extends OnMethod {}

    record OnComponent(@PersistenceContext Db db) {}

    static final class Persistent {
        @PersistenceContext
        Object entities;
    }

    static final class Looked {
        @Resource
        Db db;
    }

    static final class Wired {
        @Autowired
        Db db;
    }

    static final class Valued {
        public Valued(@Value("${db}") Db db) {}
    }

    static final class Timed {
        @Scheduled(fixedRate = 1)
        void run() {}
    }

    static final class Chosen {
        public Chosen() {}

        @Autowired
        public Chosen(Db db) {}
    }

    @InterceptorBinding
    @Retention(RetentionPolicy.RUNTIME)
    @interface Audited {}

    static final class Intercepted {
        @Audited
        void pay() {}
    }

    @SessionScoped
    static final class OfSession {}

    @Service
    static final class OfSpring {}

    @jakarta.inject.Singleton
    @RequestScoped
    @SuppressWarnings("MoreThanOneScopeAnnotationOnClass")
    static final class TwoScopes {}

    @SuppressWarnings("MoreThanOneInjectableConstructor")
    static final class TwoConstructors {
        @Inject
        TwoConstructors() {}

        @javax.inject.Inject
        TwoConstructors(Db db) {}
    }

    static final class TwoNames {
        @Inject
        @Named("none")
        @jakarta.inject.Named("replica")
        @SuppressWarnings("MoreThanOneQualifier")
        Db db;
    }

    static final class Fixed {
        @javax.inject.Inject
        @SuppressWarnings({"JavaxInjectOnFinalField", "UnnecessaryAssignment"})
        final Db db = null;
    }

    static final class Generic {
        @Inject
        <T> void take(T value) {}
    }

    interface Aware {
        @jakarta.inject.Inject
        default void use(Db db) {}
    }

    static final class Defaulted implements Aware {}

    static final class Unassisted {
        @Inject
        Unassisted(@Assisted Db db) {}
    }

    @RolesAllowed("admin")
    static final class AdminService {}

    static class Closed {
        @DenyAll
        public void purge() {}
    }

    static final class InheritsClosed extends Closed {}

    @Path("reports")
    @RolesAllowed("admin")
    static final class RootResource {}

    interface Api {
        @GET
        String read();
    }

    static final class SubResource implements Api {
        @Override
        @RolesAllowed("admin")
        public String read() {
            return "";
        }
    }

    @PermitAll
    static final class OpenService {}

    @ParameterizedTest
    @ValueSource(classes = {RootResource.class, SubResource.class, OpenService.class})
    void aRoleOnAResourceOrAnAnnotationThatRestrictsNothingGetsNoWarning(Class<?> type) {
        warned.builder(Def.wired(type)).build();
        assertThat(warned.lines).isEmpty();
    }

    static Stream<Arguments> classes() {
        return Stream.of(
                arguments(OnClass.class, "@Transactional on OnClass"),
                arguments(Inherits.class, "@Transactional on OnMethod.save()"),
                arguments(OnComponent.class, "@PersistenceContext on the field OnComponent.db"),
                arguments(Persistent.class, "@PersistenceContext on the field Persistent.entities"),
                arguments(Looked.class, "@Resource on the field Looked.db"),
                arguments(Wired.class, "@Autowired on the field Wired.db"),
                arguments(Valued.class, "@Value on parameter db of Valued(Db)"),
                arguments(Timed.class, "@Scheduled on Timed.run()"),
                arguments(Chosen.class, "@Autowired on Chosen(Db)"),
                arguments(Intercepted.class, "@Audited on Intercepted.pay()"),
                arguments(AdminService.class, "@RolesAllowed on AdminService"),
                arguments(InheritsClosed.class, "@DenyAll on Closed.purge()"),
                arguments(OfSession.class, "DI.sessionModule()"),
                arguments(OfSpring.class, "@Service on OfSpring"),
                arguments(TwoScopes.class, "@RequestScoped on TwoScopes"),
                arguments(TwoConstructors.class, "several @Inject constructors"),
                arguments(TwoNames.class, "the field TwoNames.db cannot have both"),
                arguments(Fixed.class, "the field Fixed.db is final"),
                arguments(Generic.class, "Generic.take(Object)"),
                arguments(Defaulted.class, "@Inject on Aware.use(Db)"),
                arguments(Unassisted.class, "@Assisted on parameter db of Unassisted(Db)"));
    }

    @ParameterizedTest
    @MethodSource("classes")
    void once(Class<?> type, String words) {
        Container app = warned.builder(Def.wired(type)).install(Db::define).build();
        assertThat(app.get(type)).isInstanceOf(type);
        app.child("again", binder -> binder.add(Def.wired(type).qualified(HonouredTest.Blue.class)));
        assertThat(warned.lines).singleElement().asString().contains(words, "\n  fix:  ");
    }

    @Test
    void theWarningAboutTransactionalSaysWhatChangesAndPointsToUnitOfWork() {
        warned.builder(Def.wired(OnClass.class)).build();
        assertThat(warned.lines).singleElement().asString().contains("rolled back", "400 or more", "UnitOfWork");
    }

    @Test
    void alsoWhenAClassIsFirstAskedForLate() {
        Container app = warned.builder()
                .autowire(TypeRegistry.ofPackages("io.github.scopedi.migration"))
                .build();
        assertThat(warned.lines).isEmpty();
        app.get(Wired.class);
        app.get(Wired.class);
        assertThat(warned.lines).hasSize(1);
    }

    @RequestScoped
    static final class OfRequest {}

    @Test
    void aScopeThatTheBuilderLacks() {
        Container app = Container.builder(Scope.APP)
                .logger(warned)
                .add(Def.wired(OfRequest.class))
                .build();
        assertThat(app.get(OfRequest.class)).isNotSameAs(app.get(OfRequest.class));
        assertThat(warned.lines).singleElement().asString().contains("@RequestScoped on OfRequest");
    }

    static final class Bindings extends AbstractModule {
        @Override
        protected void configure() {
            bind(OnClass.class);
        }

        @ProvidesIntoSet
        Db one() {
            return Db.MAIN;
        }
    }

    @Test
    void theRestOfAGuiceModule() {
        warned.builder().provide(new Bindings()).build();
        assertThat(warned.lines)
                .satisfiesExactly(
                        line -> assertThat(line).contains("@ProvidesIntoSet on Bindings.one()"),
                        line -> assertThat(line).contains("Bindings.configure() is not run"));
    }

    @Service
    @Singleton
    static final class Shared {
        @Autowired
        public Shared(Db db) {}
    }

    static final class Twice {
        @Inject
        @Autowired
        Db db;
    }

    @Test
    void butNotWhatIsDoneAllTheSameOrIsAnotherFrameworksObject() {
        warned.builder(
                        Def.wired(Twice.class),
                        Def.wired(OfSpring.class).in(Scope.APP),
                        Def.wired(Shared.class),
                        Def.component(new Wired()))
                .install(Db::define)
                .build();
        assertThat(warned.lines).isEmpty();
    }
}
