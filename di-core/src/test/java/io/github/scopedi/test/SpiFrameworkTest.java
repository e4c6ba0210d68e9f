package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.InjectionHook;
import io.github.scopedi.spi.InjectionPoint;
import io.github.scopedi.spi.Resolution;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A framework can choose constructors, create further objects of a class, and say which request a thread serves. */
class SpiFrameworkTest {
    @RequestScoped
    public static final class Visit implements AutoCloseable {
        boolean closed;

        @Override
        public void close() {
            closed = true;
        }
    }

    @Singleton
    public record Reader(Provider<Visit> visit) {}

    public record Page(Visit visit) {}

    public static final class TwoConstructors {
        final String text;

        public TwoConstructors() {
            this("none");
        }

        public TwoConstructors(String text) {
            this.text = text;
        }
    }

    public static final class MarkedConstructor {
        final String text;

        @Inject
        public MarkedConstructor() {
            this("none");
        }

        public MarkedConstructor(String text) {
            this.text = text;
        }
    }

    private static final class LongestConstructor implements InjectionHook {
        @Override
        public Constructor<?> constructorOf(Class<?> type) {
            return Stream.of(type.getConstructors())
                    .max(Comparator.comparing(Constructor::getParameterCount))
                    .orElse(null);
        }

        @Override
        public boolean claims(AnnotatedElement element) {
            return false;
        }

        @Override
        public Object valueFor(AnnotatedElement element, Resolver deps) {
            throw new AssertionError(element);
        }

        @Override
        public boolean hasMembersIn(Class<?> type) {
            return false;
        }

        @Override
        public void injectMembers(Object object, Resolver deps) {}
    }

    private final AtomicReference<Container> served = new AtomicReference<>();

    private Container application() {
        Container application = Container.builder()
                .add(Def.wired(Visit.class), Def.wired(Reader.class))
                .allowNarrowerProviders()
                .build();
        Containers.followRequests(application, served::get);
        return application;
    }

    @Test
    void aHookChoosesTheConstructorUnlessOneHasInject() {
        try (Container application = Container.builder()
                .install(InjectionHook.module(new LongestConstructor()))
                .add(Def.value("given"), Def.wired(TwoConstructors.class), Def.wired(MarkedConstructor.class))
                .build()) {
            assertThat(application.get(TwoConstructors.class).text).isEqualTo("given");
            assertThat(application.get(MarkedConstructor.class).text).isEqualTo("none");
            assertThat(InjectionPoint.ofClass(application, TwoConstructors.class))
                    .hasSize(1);
        }
    }

    @Test
    void anUnsharedDefinitionCreatesAndClosesFurtherObjectsAndHidesNoOtherDefinition() {
        try (Container application = application()) {
            Def<Visit> further = Containers.unsharedDefinition(application, Visit.class);
            assertThat(Containers.unsharedDefinition(application, Visit.class)).isSameAs(further);

            Visit created;
            try (Container request = application.subContainer()) {
                created = request.get(further);
                assertThat(created).isNotSameAs(request.get(further)).isNotSameAs(request.get(Visit.class));
                assertThat(request.all(Visit.class)).containsExactly(request.get(Visit.class));
            }
            assertThat(created.closed).isTrue();
        }
    }

    static class Finder<K> {
        Provider<K> key;
    }

    static final class VisitFinder extends Finder<Visit> {}

    @Test
    void anInheritedMemberHasTheTypeThatTheSubclassFixes() throws NoSuchFieldException {
        assertThat(InjectionPoint.typeIn(
                        VisitFinder.class, Finder.class.getDeclaredField("key").getGenericType()))
                .isEqualTo(Reader.class.getDeclaredField("visit").getGenericType());
    }

    @Test
    void anUnsharedDefinitionIsCheckedLikeAnyOther() {
        try (Container application = application()) {
            assertThat(Resolution.of(application, Containers.unsharedDefinition(application, Page.class))
                            .scope())
                    .isEqualTo(Scope.REQUEST);
        }
        try (Container empty = Container.builder().build()) {
            assertThatThrownBy(() -> Containers.unsharedDefinition(empty, Page.class))
                    .isInstanceOf(DIException.class)
                    .hasMessageContaining("Visit");
        }
    }

    @Test
    @SuppressWarnings("try") // entering is the point
    void theRequestThatWasEnteredOrBegunLastCounts() throws Exception {
        try (Container application = application();
                Container first = application.subContainer();
                Container second = application.subContainer()) {
            Provider<Visit> visit = application.get(Reader.class).visit();
            Supplier<Optional<Container>> current = Containers.currentRequest(application);

            served.set(first);
            assertThat(visit.get()).isSameAs(first.get(Visit.class));
            first.unitOfWork().run(unit -> {
                assertThat(visit.get()).isSameAs(unit.get(Visit.class));
                served.set(second);
                assertThat(visit.get()).isSameAs(second.get(Visit.class));
                assertThat(current.get()).containsSame(second);
                served.set(first);
                assertThat(visit.get()).isSameAs(unit.get(Visit.class));
            });

            served.set(null);
            try (Container.Entered entered = first.enter()) {
                served.set(second);
                assertThat(visit.get()).isSameAs(second.get(Visit.class));
                served.set(null);
                assertThat(visit.get()).isSameAs(first.get(Visit.class));
            }
        }
    }

    @Test
    @SuppressWarnings("try") // entering is the point
    void aRequestOfAnotherApplicationIsIgnored() {
        try (Container application = application();
                Container other = application();
                Container own = application.subContainer();
                Container foreign = other.subContainer();
                Container.Entered entered = own.enter()) {
            served.set(foreign);
            assertThat(application.get(Reader.class).visit().get()).isSameAs(own.get(Visit.class));
        }
    }
}
