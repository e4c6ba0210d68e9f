package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.scopedi.Assisted;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Key;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Resource;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class AssistedTest {
    @Singleton
    static final class Bank {}

    @RequestScoped
    static final class Till {}

    interface Payment {}

    record Transfer(
            Bank bank,
            @Assisted("from") String from,
            @Assisted("to") String to,
            @Assisted long cents) implements Payment {}

    record Cash(
            Till till,
            @Assisted("from") String from,
            @Assisted("to") String to,
            @Assisted long cents) implements Payment {}

    interface Payments {
        Payment pay(long cents, @Assisted("to") String to, @Assisted("from") String from);

        default Payment donate(long cents) {
            return pay(cents, "charity", "me");
        }
    }

    static final class Job extends Resource {
        @Inject
        @SuppressWarnings("UnusedVariable") // it only has to close after the job
        Job(@Assisted String name, List<String> log, Resource pool) throws IOException {
            super(name, log);
            if (name.isEmpty()) {
                throw new IOException();
            }
        }
    }

    interface Jobs {
        Job start(String name);

        Job tryStart(String name) throws IOException;
    }

    private final List<String> log = new ArrayList<>();

    private Container withJobs(Def<?> jobs) {
        return app(
                jobs,
                Def.value(new Key<List<String>>() {}, log),
                Def.of(Resource.class, deps -> new Resource("pool", log)));
    }

    @Test
    void argumentsFillTheMarkedParametersByTypeAndValueAndTheRestIsInjected() {
        Container app = app(Def.wired(Bank.class), Def.assisted(Payments.class, Transfer.class));
        Payments payments = app.get(Payments.class);
        Bank bank = app.get(Bank.class);
        for (long cents = 0; cents < 300; cents++) { // long enough to be called directly
            assertThat(payments.pay(cents, "bob", null)).isEqualTo(new Transfer(bank, null, "bob", cents));
        }
        assertThat(payments.donate(1)).isEqualTo(new Transfer(bank, "me", "charity", 1));
        assertThat(new HashSet<>(List.of(payments, app.get(Payments.class))))
                .hasSize(2)
                .contains(payments);
        assertThat(payments).hasToString("Payments");
        assertThat(app.find(Transfer.class)).isEmpty();
        assertThat(app.graph().toString()).isEqualTo("Payments [unshared]\n\\- Bank [app]\n");
    }

    @Test
    void productsCloseWithTheContainerThatOwnsTheFactoryBeforeWhatTheyUse() {
        Container app = withJobs(Def.assisted(Jobs.class));
        Jobs ofRequest;
        try (Container request = app.subContainer()) {
            ofRequest = request.get(Jobs.class);
            ofRequest.start("a");
            ofRequest.start("b");
            app.get(Jobs.class).start("c");
        }
        assertThat(log).containsExactly("close b", "close a");
        fails(CLOSED, () -> ofRequest.start("late"));
        app.close();
        assertThat(log).containsExactly("close b", "close a", "close c", "close pool");
    }

    @Test
    void aScopedFactoryKeepsItsProductsUnlessItKeepsThemOpen() {
        for (Def<Jobs> jobs :
                List.of(Def.assisted(Jobs.class), Def.assisted(Jobs.class).keepOpen())) {
            try (Container app = withJobs(jobs.in(Scope.APP))) {
                try (Container request = app.subContainer()) {
                    assertThat(request.get(Jobs.class)).isSameAs(app.get(Jobs.class));
                    request.get(Jobs.class).start("job");
                }
                log.add("request over");
            }
        }
        assertThat(log).containsExactly("request over", "close job", "close pool", "request over", "close pool");
    }

    @Test
    void aDeclaredExceptionArrivesAsItIsAndAnyOtherAsTheCause() {
        Jobs jobs = withJobs(Def.assisted(Jobs.class)).get(Jobs.class);
        assertThatThrownBy(() -> jobs.tryStart("")).isInstanceOf(IOException.class);
        assertThat(fails(BUILD_FAILED, () -> jobs.start(""))).hasCauseInstanceOf(IOException.class);
    }

    static final class Nap {
        @Inject
        Nap(@Assisted InterruptedException interruption) throws InterruptedException {
            throw interruption;
        }
    }

    static final class LateNap implements Initializer {
        @Override
        public void init() throws InterruptedException {
            new CountDownLatch(1).await();
        }
    }

    interface Naps {
        Nap declaring(InterruptedException interruption) throws InterruptedException;

        Nap declaringException(InterruptedException interruption) throws Exception;

        Nap declaringAnother(InterruptedException interruption) throws IOException;

        LateNap late() throws InterruptedException;
    }

    @Test
    void aDeclaredInterruptedExceptionArrivesAsItIsAndLeavesTheFlagClear() {
        Naps naps = app(Def.assisted(Naps.class)).get(Naps.class);
        InterruptedException interruption = new InterruptedException();
        Throwable exact = catchThrowable(() -> naps.declaring(interruption));
        assertThat(Thread.interrupted()).isFalse();
        assertThat(exact).isSameAs(interruption);
        Throwable bySupertype = catchThrowable(() -> naps.declaringException(interruption));
        assertThat(Thread.interrupted()).isFalse();
        assertThat(bySupertype).isSameAs(interruption);
    }

    @Test
    void anInterruptWhileAProductStartsArrivesAsTheDeclaredException() {
        Naps naps = app(Def.assisted(Naps.class)).get(Naps.class);
        Thread.currentThread().interrupt();
        Throwable thrown = catchThrowable(naps::late);
        assertThat(Thread.interrupted()).isFalse();
        assertThat(thrown).isInstanceOf(InterruptedException.class);
    }

    interface Throwing<E extends Exception> {
        Nap take(InterruptedException interruption) throws E;
    }

    interface ThrowingAnother extends Throwing<IOException> {}

    interface Interruptible {
        Nap take(InterruptedException interruption) throws InterruptedException;
    }

    interface Quiet {
        Nap take(InterruptedException interruption);
    }

    interface QuietAfterAll extends Interruptible, Quiet {}

    @Test
    void anUndeclaredInterruptedExceptionIsTheCauseOfCancelledAndSetsTheFlag() {
        Container app =
                app(Def.assisted(Naps.class), Def.assisted(ThrowingAnother.class), Def.assisted(QuietAfterAll.class));
        InterruptedException interruption = new InterruptedException();
        for (ThrowingCallable call : List.<ThrowingCallable>of(
                () -> app.get(Naps.class).declaringAnother(interruption),
                () -> app.get(ThrowingAnother.class).take(interruption),
                () -> app.get(QuietAfterAll.class).take(interruption))) {
            DIException failure = fails(CANCELLED, call);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(failure).cause().isSameAs(interruption);
        }
    }

    static final class Tree {
        final List<Tree> branches = new ArrayList<>();

        @Inject
        Tree(Trees trees, @Assisted int depth) {
            for (int i = 0; i < depth; i++) {
                branches.add(trees.grow(depth - 1));
            }
        }
    }

    interface Trees {
        Tree grow(int depth);
    }

    @Test
    void aProductMayUseItsOwnFactory() {
        assertThat(app(Def.assisted(Trees.class))
                        .get(Trees.class)
                        .grow(3)
                        .branches
                        .get(0)
                        .branches)
                .hasSize(2);
    }

    interface Box<T> {
        T content();
    }

    record Crate<T>(@Assisted T content, Bank bank) implements Box<T> {}

    interface Packer<A, B> {
        B pack(A content);
    }

    interface Crates extends Packer<List<String>, Box<List<String>>> {}

    @Test
    void typeArgumentsPassFromTheFactoryToTheProduct() {
        Crates crates = app(Def.wired(Bank.class), Def.assisted(Crates.class, Crate.class))
                .get(Crates.class);
        assertThat(crates.pack(List.of("a")).content()).containsExactly("a");
    }

    interface Alike {
        Transfer pay(String from, String to, long cents);
    }

    interface TooFew {
        Transfer pay(@Assisted("to") String to, long cents);
    }

    interface TooMany {
        Tree grow(int depth, String colour);
    }

    interface Nothing {
        void grow(int depth);
    }

    public interface Exposing {
        Tree grow(int depth);
    }

    @Test
    void allOfItIsCheckedAtBuild() throws IOException {
        StringBuilder text = new StringBuilder();
        for (Def<?> factory : List.of(
                Def.assisted(Bank.class),
                Def.assisted(Payments.class),
                Def.assisted(Payments.class, Transfer.class, Cash.class),
                Def.assisted(Alike.class),
                Def.assisted(TooFew.class),
                Def.assisted(TooMany.class),
                Def.assisted(Nothing.class),
                Def.assisted(Exposing.class),
                Def.assisted(Jobs.class),
                Def.assisted(Payments.class, Cash.class).in(Scope.APP),
                Def.wired(Transfer.class))) {
            ContainerBuilder builder = Container.builder()
                    .allowNarrowerProviders()
                    .add(Def.wired(Bank.class).named("bank"), Def.wired(Till.class), factory);
            text.append(catchThrowableOfType(DIException.class, builder::build)
                            .problems()
                            .get(0)
                            .getMessage())
                    .append("\n\n");
        }
        Golden.check("bad-factories.txt", text.toString().strip() + "\n");
    }
}
