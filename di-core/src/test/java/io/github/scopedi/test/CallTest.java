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
import java.util.List;
import java.util.function.Function;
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
}
