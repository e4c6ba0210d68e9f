package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Resource;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** With {@code allowNarrowerProviders()}, a singleton's resolver reaches the objects of the entered container. */
class FollowingResolverTest {
    @Singleton
    record Holder(Resolver resolver) {}

    @RequestScoped
    static final class User {}

    record Greeting(User user) {}

    @Singleton
    static final class Hasty {
        @Inject
        Hasty(Resolver resolver) {
            resolver.get(User.class);
        }
    }

    private final List<String> log = new ArrayList<>();
    private final Def<Resource> connection = resource("connection", log).in(Scope.REQUEST);
    private final ContainerBuilder builder = Container.builder()
            .add(Def.wired(Holder.class), Def.wired(User.class), Def.wired(Greeting.class), connection);

    private Container app(Def<?>... more) {
        return builder.allowNarrowerProviders().add(more).build();
    }

    @Test
    void everyGetAndFindGivesTheObjectOfTheEnteredRequest() {
        Container app = app(Def.value("7").named("id").in(Scope.REQUEST));
        Resolver resolver = app.get(Holder.class).resolver();

        for (int i = 0; i < 2; i++) {
            app.unitOfWork().run(request -> {
                assertThat(List.of(
                                resolver.get(connection),
                                resolver.get(Resource.class),
                                resolver.get("connection"),
                                resolver.get("connection", Resource.class),
                                resolver.find(Resource.class).orElseThrow()))
                        .containsOnly(request.get(connection));
                assertThat(resolver.get(Greeting.class).user()).isSameAs(request.get(User.class));
                assertThat(resolver.get("id", Integer.class)).isEqualTo(7);
            });
        }

        assertThat(log).containsExactly("close connection", "close connection");
    }

    @Test
    void theDepsThatAFactoryKeepsFollowToo() {
        Def<Holder> kept = Def.<Holder>of(Holder::new);
        Container app = app(kept);

        app.unitOfWork()
                .run(request ->
                        assertThat(app.get(kept).resolver().get(User.class)).isSameAs(request.get(User.class)));
    }

    @Test
    void whatTheSingletonCanReachItselfStaysItsOwn() {
        Container app = app(resource("file", log).unshared());

        app.unitOfWork().run(request -> app.get(Holder.class).resolver().get("file"));

        assertThat(log).isEmpty();
        app.close();
        assertThat(log).containsExactly("close file");
    }

    @Test
    void anUnsharedFactoryThatNeedsTheRequestRunsInTheRequest() {
        Container app = app(resource("report", log, "connection").unshared());

        app.unitOfWork().run(request -> app.get(Holder.class).resolver().get("report"));

        assertThat(log).containsExactly("close report", "close connection");
    }

    @Test
    void anAbsentOrUndefinedObjectIsEmptyForFindAndAnErrorForGet() {
        Container app = app(Def.of(Long.class, deps -> null).nullable().in(Scope.REQUEST));
        Resolver resolver = app.get(Holder.class).resolver();

        app.unitOfWork().run(request -> {
            assertThat(resolver.find(Long.class)).isEmpty();
            assertThat(resolver.find(Thread.class)).isEmpty();
            fails(NOT_FOUND, () -> resolver.get(Long.class));
            fails(NOT_FOUND, () -> resolver.get(Key.of(Thread.class)));
            fails(NOT_FOUND, () -> resolver.get("nobody"));
        });
    }

    @Test
    void withNoContainerEnteredTheScopeIsWrong() {
        Container app = app();
        app.subContainer();
        Resolver resolver = app.get(Holder.class).resolver();

        fails(WRONG_SCOPE, () -> resolver.get(User.class));
        fails(WRONG_SCOPE, () -> resolver.find(Greeting.class));
    }

    @Test
    void noSingletonCanKeepARequestsObjectThroughItsOwnResolverOrThroughAnothers() {
        Def<Object> borrowing = Def.of(deps -> deps.get(Holder.class).resolver().get(User.class));
        Container app = app(Def.wired(Hasty.class), borrowing);

        app.unitOfWork().run(request -> {
            fails(WRONG_SCOPE, () -> request.get(Hasty.class));
            fails(WRONG_SCOPE, () -> request.get(borrowing));
        });
    }

    @Test
    void allDoesNotFollow() {
        Container app = app();

        app.unitOfWork()
                .run(request -> assertThat(app.get(Holder.class).resolver().all(User.class))
                        .isEmpty());
    }

    @Test
    void withoutNarrowerProvidersTheResolverDoesNotFollow() {
        Container app = builder.build();

        app.unitOfWork()
                .run(request -> fails(
                        WRONG_SCOPE, () -> app.get(Holder.class).resolver().get(User.class)));
    }
}
