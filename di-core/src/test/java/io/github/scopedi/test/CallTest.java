package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import io.github.scopedi.test.LookupTest.Disk;
import jakarta.inject.Named;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CallTest {
    record Page(
            @Named("size") int size,
            @Named("from") @IfMissing("0") long from) {}

    static final class Controller implements Function<String, String> {

        public List<Object> show(String first, Disk disk, int number, String second) {
            return List.of(first, disk, number, second);
        }

        public Page list(Page page) {
            return page;
        }

        public static String version(Disk disk) {
            return "static " + (disk != null);
        }

        @SuppressWarnings("DoNotCallSuggester") // the container calls it
        public void broken(IOException thrown) throws IOException {
            throw thrown;
        }

        public void twice() {}

        public void twice(Disk disk) {}

        void hidden() {}

        @Override
        public String apply(String text) {
            return text + "!";
        }

        @Override
        public String toString() {
            return "controller";
        }
    }

    private final Disk disk = new Disk();
    private final Container app =
            app(Def.value(disk), Def.wired(Page.class), Def.value("20").named("size"));
    private final Controller controller = new Controller();

    @Test
    void argumentsFillWhatTheyFitInOrderAndTheRestIsInjected() {
        assertThat(app.call(controller, "show", 7, "a", 2.5, null, "b", "spare"))
                .isEqualTo(List.of("a", disk, 7, "b"));
        fails(NOT_FOUND, () -> app.call(controller, "show", 7, "a"));
    }

    @Test
    void aRecordOfNamedPartsIsAParameterObject() {
        assertThat(app.call(controller, "list")).isEqualTo(new Page(20, 0));
    }

    @Test
    void aClassAsTheTargetReachesItsStaticMethodsOnly() {
        assertThat(app.call(Controller.class, "version")).isEqualTo("static true");
        fails(NOT_FOUND, () -> app.call(Controller.class, "list"));
        fails(NOT_FOUND, () -> app.call(Controller.class, "forName", "java.lang.Runtime"));
    }

    @Test
    void neverReachesMethodsOfObjectOrOnesThatAreNotPublic() {
        for (String method : List.of("getClass", "wait", "toString", "hidden")) {
            fails(NOT_FOUND, () -> app.call(controller, method));
        }
    }

    @Test
    void overloadsAreAmbiguousButBridgesAreNot() {
        fails(AMBIGUOUS, () -> app.call(controller, "twice"));
        assertThat(app.call(controller, "apply", "hi")).isEqualTo("hi!");
    }

    @Test
    void reachesAHiddenClassThroughItsInterface() {
        assertThat(app.call(List.of(1, 2), "size")).isEqualTo(2);
    }

    @Test
    void whatTheMethodThrowsIsTheDirectCause() {
        IOException thrown = new IOException();
        assertThat(fails(BUILD_FAILED, () -> app.call(controller, "broken", thrown))
                        .getCause())
                .isSameAs(thrown);
    }

    public static final class Mail {
        public List<Object> send(@Nullable String cc, @Nullable String to) {
            return Arrays.asList(cc, to);
        }

        public List<Object> store(Disk disk, @Nullable String cc, @Nullable String to) {
            return Arrays.asList(disk, cc, to);
        }

        public List<Object> strict(String cc, String to) {
            return List.of(cc, to);
        }

        public List<Object> measure(long size, int count, double weight) {
            return List.of(size, count, weight);
        }

        public List<Object> page(@Named("size") long size, int number) {
            return List.of(size, number);
        }

        public Optional<Disk> maybe(@Nullable Disk disk) {
            return Optional.ofNullable(disk);
        }
    }

    @Test
    void aNullHoldsItsPlace() {
        Mail mail = new Mail();
        assertThat(app.call(mail, "send", null, "bob")).isEqualTo(Arrays.asList(null, "bob"));
        assertThat(app.call(mail, "send", null, "bob", "spare")).isEqualTo(Arrays.asList(null, "bob"));
        assertThat(app.call(mail, "store", null, "bob")).isEqualTo(Arrays.asList(disk, null, "bob"));
        assertThat(app.call(mail, "store", null, null, "bob")).isEqualTo(Arrays.asList(disk, null, "bob"));
        assertThat(app.call(mail, "maybe", (Object[]) null)).isEqualTo(Optional.empty());
        assertThat(app.call(mail, "maybe")).isEqualTo(Optional.of(disk));

        assertThat(fails(NOT_FOUND, () -> app.call(mail, "strict", null, "bob")))
                .hasMessageContaining("parameter cc");
    }

    @Test
    void aNumberWidensButDoesNotPushAnotherFromItsPlace() {
        Mail mail = new Mail();
        assertThat(app.call(mail, "measure", 1, 2, 3)).isEqualTo(List.of(1L, 2, 3.0));
        assertThat(app.call(mail, "measure", 'a', (byte) 2, 1.5f)).isEqualTo(List.of(97L, 2, 1.5));
        assertThat(app.call(mail, "page", 3)).isEqualTo(List.of(20L, 3));
        fails(NOT_FOUND, () -> app.call(mail, "measure", 1L, 2L, 3.0));
    }
}
