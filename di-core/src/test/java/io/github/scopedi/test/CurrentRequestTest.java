package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.test.Fixtures.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Which request a thread works for, as {@code Containers.currentRequest} tells it. */
@SuppressWarnings("try") // the frames only have to be closed
class CurrentRequestTest extends TransactionFixture {
    /** The result of {@link #current} at some moment. */
    record Seen(Optional<Container> request) {}

    private final Def<Seen> ofSingleton = Def.of(deps -> see());
    private final Def<Seen> ofRequest = Def.<Seen>of(deps -> see()).in(REQUEST);
    private final Def<Seen> throughRequest =
            Def.<Seen>of(deps -> deps.get(ofSingleton)).in(REQUEST);
    private final Def<Boolean> runningAUnit = Def.of(deps -> deps.get(UnitOfWork.class)
            .call(unit -> see().request().equals(Optional.of(unit))
                    && unit.get(ofRequest).equals(see())));

    private final Container app =
            builder(ofSingleton, ofRequest, throughRequest, runningAUnit).build();
    private final Supplier<Optional<Container>> current = Containers.currentRequest(app);
    private final Container request = app.subContainer();
    private final Container other = app.subContainer();

    private Seen see() {
        return new Seen(current.get());
    }

    @Test
    void aThreadWorksForTheRequestThatItHasEnteredLast() throws Exception {
        assertThat(current.get()).isEmpty();
        try (Container.Entered outer = request.enter()) {
            try (Container.Entered inner = other.subContainer().enter()) {
                assertThat(current.get()).containsSame(other);
            }
            try (Container.Entered inner = app.enter()) {
                assertThat(current.get()).isEmpty();
            }
            assertThat(new Task<>(current::get).join()).isEmpty();
            request.close();
            assertThat(current.get()).containsSame(request);
        }
        assertThat(current.get()).isEmpty();
    }

    @Test
    void aThreadWorksForTheRequestWhoseObjectItCreates() {
        try (Container.Entered entered = other.enter()) {
            assertThat(request.get(ofRequest).request()).containsSame(request);
        }
    }

    @Test
    void aThreadWorksForNoRequestWhileItCreatesASingleton() {
        try (Container.Entered entered = request.enter()) {
            assertThat(request.get(throughRequest).request()).isEmpty();
        }
    }

    @Test
    void aUnitIsCurrentEvenInASingletonsFactory() {
        try (Container.Entered entered = request.enter()) {
            assertThat(request.get(runningAUnit)).isTrue();
            assertThat(current.get()).containsSame(request);
        }
    }

    @Test
    void aRequestThatASingletonsFactoryEntersIsCurrent() {
        Def<Seen> entering = Def.of(deps -> {
            try (Container.Entered entered = other.enter()) {
                return see();
            }
        });

        assertThat(app.child("plugin", binder -> binder.add(entering))
                        .get(entering)
                        .request())
                .containsSame(other);
    }

    @Test
    void aCloserAndACallbackWorkForNoRequestNotEvenForTheCallerOfTheirUnit() {
        List<Optional<Container>> seen = new ArrayList<>();
        Consumer<Container> watch = container -> {
            container.manage(() -> seen.add(current.get()));
            container.afterClose(() -> seen.add(current.get()));
        };

        try (Container.Entered entered = request.enter()) {
            request.unitOfWork().run(watch::accept);
            watch.accept(request);
            request.close();
        }

        assertThat(seen).hasSize(4).containsOnly(Optional.empty());
    }

    @Test
    void aUnitInACallbackIsCurrent() {
        request.afterClose(() -> request.unitOfWork()
                .run(unit -> log.add("current " + current.get().equals(Optional.of(unit)))));

        request.close();

        assertThat(log).containsExactly("current true");
    }

    @Test
    void askingForTheCurrentRequestDoesNotAllowNarrowerProviders() {
        try (Container.Entered entered = request.enter()) {
            fails(WRONG_SCOPE, () -> app.provider(ofRequest).get());
        }
    }
}
