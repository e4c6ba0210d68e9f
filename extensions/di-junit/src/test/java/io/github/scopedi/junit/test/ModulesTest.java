package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import io.github.scopedi.junit.test.ShopModule.Mailer;
import jakarta.inject.Inject;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModulesTest {
    abstract static class Naming implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.value(1).named(getClass().getSimpleName()));
        }
    }

    private static final class First extends Naming {}

    static final class Second extends Naming {}

    static final class Third extends Naming {}

    static final class Fourth extends Naming {}

    private static List<String> installed(Container request) {
        return request.definitions().stream()
                .map(def -> def.name().orElseThrow())
                .toList();
    }

    @DITest(Second.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Composed {}

    @DITest(First.class)
    abstract static class Base {}

    @DITest(Third.class)
    interface Contract {}

    @Nested
    @Composed
    class MetaAnnotated {
        @Test
        void aComposedAnnotationIsEnough(Container request) {
            assertThat(installed(request)).containsExactly("Second");
        }
    }

    @Nested
    @Composed
    class Outer extends Base implements Contract {
        @Inject
        Container outers;

        @Test
        void theModulesOfSupertypesComeFirst() {
            assertThat(installed(outers)).containsExactly("First", "Third", "Second");
        }

        @Nested
        @DITest({First.class, Fourth.class})
        class Inner {
            @Test
            void aNestedClassAddsItsOwnAndRepeatsNone(Container request) {
                assertThat(installed(request)).containsExactly("First", "Third", "Second", "Fourth");
            }

            @Test
            void theOuterInstanceIsInjectedFromTheSameRequest(Container request) {
                assertThat(outers).isSameAs(request);
            }
        }
    }

    @Nested
    @DITest
    class Bare {
        @Test
        void noModuleIsNeeded(Container request) {
            assertThat(request.definitions()).isEmpty();
        }
    }

    @DITest(Naming.class)
    static class OfAbstract extends OneTest {}

    @Test
    void anAbstractModuleIsRefused() {
        Outcome.of(OfAbstract.class).assertRefused(Kind.INVALID, "Naming is abstract", "a concrete module class");
    }

    @SuppressWarnings("ClassCanBeStatic") // that is the mistake
    final class NotStatic extends Naming {}

    @DITest(NotStatic.class)
    static class OfInner extends OneTest {}

    @Test
    void anInnerModuleIsRefused() {
        Outcome.of(OfInner.class)
                .assertRefused(Kind.INVALID, "NotStatic is an inner class", "declare the module class static");
    }

    record WithUrl(String url) implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.value(url));
        }
    }

    @DITest(WithUrl.class)
    static class OfParameters extends OneTest {}

    @Test
    void aModuleWithParametersIsRefused() {
        Outcome.of(OfParameters.class)
                .assertRefused(Kind.INVALID, "WithUrl has no constructor", "installs this module");
    }

    static final class BrokenConstructor extends Naming {
        BrokenConstructor() throws IOException {
            throw new IOException("no settings");
        }
    }

    static final class BrokenConfigure implements DIModule {
        @Override
        public void configure(Binder binder) {
            throw new IllegalStateException("no settings");
        }
    }

    @DITest(BrokenConstructor.class)
    static class OfBrokenConstructor extends OneTest {}

    @DITest(BrokenConfigure.class)
    static class OfBrokenConfigure extends OneTest {}

    @ParameterizedTest
    @ValueSource(classes = {OfBrokenConstructor.class, OfBrokenConfigure.class})
    void whatAModuleThrowsIsTheCause(Class<?> testClass) {
        Outcome.of(testClass)
                .assertRefused(Kind.BUILD_FAILED, "ModulesTest$Broken", "see the cause")
                .cause()
                .hasMessage("no settings");
    }

    static final class Assuming implements DIModule {
        @Override
        public void configure(Binder binder) {
            assumeTrue(false, "no database");
        }
    }

    @DITest(Assuming.class)
    static class OfAssuming extends OneTest {}

    @Test
    void anAssumptionInAModuleAbortsTheTest() {
        Outcome.of(OfAssuming.class)
                .events()
                .assertStatistics(count -> count.aborted(1).failed(0));
    }

    record Report(Runnable job) {}

    static final class Incomplete implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.wired(Report.class));
        }
    }

    @DITest(Incomplete.class)
    static class OfIncomplete extends OneTest {
        @Replaces
        Mailer mailer = text -> text;
    }

    @Test
    void aFaultOfTheBuildArrivesAsItIs() {
        Outcome.of(OfIncomplete.class)
                .assertRefused(Kind.NOT_FOUND, "Report -> Runnable", "add a definition")
                .hasNoCause();
    }
}
