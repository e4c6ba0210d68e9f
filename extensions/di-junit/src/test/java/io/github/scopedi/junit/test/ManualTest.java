package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mock;
import org.mockito.junit.jupiter.MockitoExtension;

/** The code of {@code docs/testing.md}. */
class ManualTest {
    interface Mailer {
        void send(String address);
    }

    @RequestScoped
    record Signup(Mailer mailer) {
        void register(String address) {
            mailer.send(address);
        }
    }

    static final class AppModule implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.wired(Signup.class), Def.of(Mailer.class, deps -> {
                throw new IOException("the real mailer is never created");
            }));
        }
    }

    @Nested
    @DITest(AppModule.class)
    class SignupTest {
        final List<String> sent = new ArrayList<>();

        @Replaces
        Mailer mailer = sent::add;

        @Inject
        Signup signup;

        @Test
        void welcomesANewUser() {
            signup.register("ada@example.org");
            assertThat(sent).containsExactly("ada@example.org");
        }
    }

    @Nested
    @ExtendWith(MockitoExtension.class)
    @DITest(AppModule.class)
    class MockedSignupTest {
        @Mock
        @Replaces
        Mailer mailer;

        @Test
        void welcomesANewUser(Container request) {
            request.get(Signup.class).register("ada@example.org");
            verify(mailer).send("ada@example.org");
        }
    }
}
