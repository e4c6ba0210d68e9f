package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A {@link StackOverflowError} may strike at any call inside {@code get}. The program runs in a JVM of its own, because an
 * overflow during the initialisation of a class would break that class for all other tests.
 */
class StackOverflowTest {
    @ParameterizedTest
    @ValueSource(strings = {"-Xint", "-XX:+TieredCompilation"})
    void everyCreatedObjectClosesOnceAndTheContainerKeepsWorking(String mode, @TempDir Path folder) throws Exception {
        String classPath = Javac.LIBRARY + File.pathSeparator + Javac.pathOf(NearlyFullStack.class);
        assertThat(Javac.java(folder, mode, "-Xss256k", "-cp", classPath, NearlyFullStack.class.getName())
                        .lines())
                .containsExactly(Stream.of("shared", "unshared", "dependent", "with actions")
                        .map(name -> name + ": some overflowed, some worked, 0 unclosed, 0 closed twice")
                        .toArray(String[]::new));
    }

    /** Calls {@code get} once at each of many depths while the stack unwinds from an overflow, each time in another request. */
    static final class NearlyFullStack {
        private static final int DEPTHS = 600;

        private final Container[] requests = new Container[DEPTHS];
        private final int[] closings = new int[10 * DEPTHS];
        private final String name;
        private int created;
        private int tried;
        private int worked;

        private NearlyFullStack(String name) {
            this.name = name;
        }

        private final class Counted implements AutoCloseable {
            int id;

            @Override
            public void close() {
                closings[id]++;
            }
        }

        /** An object is counted after the last call, so no overflow can come between counting and returning it. */
        private Def<Counted> counted(String itsName, String... needs) {
            return Def.of(Counted.class, deps -> {
                        for (String need : needs) {
                            deps.get(need);
                        }
                        Counted object = new Counted();
                        object.id = created++;
                        return object;
                    })
                    .named(itsName)
                    .in(Scope.REQUEST);
        }

        @SuppressWarnings("InfiniteRecursion") // the overflow ends it
        private void descend() {
            try {
                descend();
            } catch (StackOverflowError expected) {
                // The stack is full, and unwinding begins.
            }
            if (tried < DEPTHS) {
                requests[tried++].get(name);
                worked++;
            }
        }

        private String run() {
            try (Container app = Container.builder()
                    .add(
                            counted("shared"),
                            counted("unshared").unshared(),
                            counted("dependent", "shared", "unshared"),
                            counted("with actions").onInit(object -> {}).onSuccess(object -> {}),
                            Def.of(deps -> {
                                        throw new StackOverflowError();
                                    })
                                    .named("overflowing"))
                    .build()) {
                loadClasses(app);
                for (int i = 0; i < DEPTHS; i++) {
                    requests[i] = app.subContainer();
                }
                descend();
                for (Container request : requests) {
                    request.get(name);
                    request.succeed();
                    request.close();
                }
            }
            return "%s: %s overflowed, %s worked, %d unclosed, %d closed twice"
                    .formatted(
                            name,
                            worked < DEPTHS ? "some" : "none",
                            worked > 0 ? "some" : "none",
                            IntStream.range(0, created)
                                    .filter(id -> closings[id] == 0)
                                    .count(),
                            IntStream.range(0, created)
                                    .filter(id -> closings[id] > 1)
                                    .count());
        }

        /** Runs a get that works and a get that fails while the stack has room to initialise their classes. */
        private void loadClasses(Container app) {
            try (Container request = app.subContainer()) {
                request.get(name);
                request.succeed();
                request.tryGet("overflowing");
            } catch (StackOverflowError expected) {
                // The factory threw it.
            }
        }

        public static void main(String[] arguments) {
            for (String name : List.of("shared", "unshared", "dependent", "with actions")) {
                System.out.println(new NearlyFullStack(name).run());
            }
        }
    }
}
