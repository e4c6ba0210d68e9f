package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Provides;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import io.github.scopedi.junit.test.ShopModule.Mailer;
import io.github.scopedi.junit.test.ShopModule.Signup;
import io.github.scopedi.servlet.DI;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class ReplacesTest {
    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Region {
        String value();
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Remark {}

    static final class Settings implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.value(new Key<List<String>>() {}, List.of("real")));
            binder.add(Def.value(new Key<List<Integer>>() {}, List.of(1)));
            binder.add(Def.value(25).named("port"), Def.value(3).named("retries"));
        }

        @Provides
        @Region("north")
        String north() {
            return "real north";
        }

        @Provides
        @Region("south")
        String south() {
            return "real south";
        }
    }

    @Nested
    @DITest(Settings.class)
    class Keys {
        @Replaces
        List<String> hosts = List.of("fake");

        @Replaces
        @Named("port")
        int port = 2525;

        @Replaces
        @Remark
        @Region("north")
        String north = "fake north";

        @Inject
        @Region("north")
        String injectedNorth;

        @Inject
        @Region("south")
        String injectedSouth;

        @Test
        void typeArgumentsCount(Container request) {
            assertThat(request.get(new Key<List<String>>() {})).isSameAs(hosts);
            assertThat(request.get(new Key<List<Integer>>() {})).containsExactly(1);
        }

        @Test
        void namesCount(Container request) {
            assertThat(request.get("port")).isEqualTo(port);
            assertThat(request.get("retries")).isEqualTo(3);
        }

        @Test
        void qualifiersCountAndOtherAnnotationsDoNot() {
            assertThat(injectedNorth).isEqualTo(north);
            assertThat(injectedSouth).isEqualTo("real south");
        }
    }

    @DITest({ShopModule.class, Settings.class})
    abstract static class WithFakes {
        @Replaces
        @Named("retries")
        static final Integer RETRIES = 0;

        @Replaces
        @SuppressWarnings("UnusedVariable") // the extension reads it
        private final Mailer mailer = text -> "inherited";
    }

    @Nested
    class Inheriting extends WithFakes {
        @Test
        void privateAndStaticFieldsOfASuperclassCount(Container request) {
            assertThat(request.get(Signup.class).mailer().send("")).isEqualTo("inherited");
            assertThat(request.get("retries")).isEqualTo(RETRIES);
        }

        @Nested
        class Within {
            @Replaces
            Mailer inner = text -> "inner";

            @Test
            void aNestedClassHasTheLastWord(Container request) {
                assertThat(request.get(Mailer.class)).isSameAs(inner);
            }
        }
    }

    @Nested
    class Overruling extends WithFakes {
        @Replaces
        Mailer own = text -> "own";

        @Test
        void aSubclassHasTheLastWord(Container request) {
            assertThat(request.get(Mailer.class)).isSameAs(own);
        }
    }

    @RequestScoped
    record Visitor(HttpServletRequest request) {}

    static final class Web implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(DI.servletModule()).add(Def.wired(Visitor.class));
        }
    }

    @Nested
    @DITest(Web.class)
    class SuppliedObjects {
        @Replaces
        HttpServletRequest request = mock(HttpServletRequest.class);

        @Inject
        Visitor visitor;

        @Test
        void canBeReplaced() {
            assertThat(visitor.request()).isSameAs(request);
        }

        @Test
        void canBeSuppliedByTheTest(Container container) {
            HttpServletResponse response = mock(HttpServletResponse.class);
            container.supply(HttpServletResponse.class, response);

            assertThat(container.get(HttpServletResponse.class)).isSameAs(response);
        }
    }

    static final class ClosableMailer implements Mailer, AutoCloseable {
        @Override
        public String send(String text) {
            return text;
        }

        @Override
        public void close() {
            ShopModule.JOURNAL.add("fake closed");
        }
    }

    static class Closable extends OneTest {
        @Replaces
        Mailer mailer = new ClosableMailer();

        @Inject
        Signup signup;
    }

    @Test
    void aReplacementIsNotClosed() {
        assertThat(Outcome.of(Closable.class).assertPassed(1).journal())
                .containsExactly("request closed", "app closed");
    }
}
