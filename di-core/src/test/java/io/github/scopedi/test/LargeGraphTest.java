package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.TOO_DEEP;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.test.Fixtures.Task;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Anything exponential, or recursive over the whole graph, would not finish these. Speed is the benchmarks' business. */
class LargeGraphTest {
    @TempDir
    Path folder;

    private ContainerBuilder providing(Stream<String> methods) throws Exception {
        List<String> all = methods.toList();
        Javac javac = new Javac(folder);
        int classes = (all.size() + 999) / 1000;
        for (int i = 0; i < classes; i++) {
            javac.source(
                    "p.M" + i,
                    "public class M" + i + " {"
                            + String.join("\n", all.subList(i * 1000, Math.min(all.size(), i * 1000 + 1000))) + "}");
        }
        ContainerBuilder builder = Container.builder();
        try (URLClassLoader loader = javac.compileAndLoad()) {
            for (int i = 0; i < classes; i++) {
                builder.provide(loader.loadClass("p.M" + i));
            }
        }
        return builder;
    }

    private static String method(String name, String annotation, String... needs) {
        return "@Provides @Named(\"%1$s\") %2$s static int %1$s(%3$s) { return %4$s + 1; }"
                .formatted(
                        name,
                        annotation,
                        Arrays.stream(needs)
                                .map(need -> "@Named(\"" + need + "\") int " + need)
                                .collect(Collectors.joining(", ")),
                        needs[0]);
    }

    @Test
    void checksAChainOfTenThousandAndMakesFiveHundredOfItOnADefaultStack() throws Exception {
        ContainerBuilder builder =
                providing(IntStream.rangeClosed(1, 10_000).mapToObj(i -> method("n" + i, "@Singleton", "n" + (i - 1))));
        Container app = new Task<>(builder.add(Def.value(0).named("n0"))::build).join();
        fails(TOO_DEEP, () -> app.get("n501"));
        assertThat(new Task<>(() -> app.get("n500")).join()).isEqualTo(500);
        assertThat(app.graph().toString()).hasLineCount(10_001 + 10_000 / 30);

        builder.lastWins()
                .add(Def.alias(int.class, Key.of(int.class).named("n10000")).named("n0"));
        assertThat(fails(CYCLE, builder::build).path()).hasSize(10_002);
    }

    @Test
    void aChainOfFiveHundredStillFitsOnceItsMethodsHaveBeenCalledOften() throws Exception {
        Container app = providing(IntStream.rangeClosed(1, 500).mapToObj(i -> method("n" + i, "", "n" + (i - 1))))
                .add(Def.value(0).named("n0"))
                .build();
        assertThat(new Task<>(() -> Stream.generate(() -> app.get("n500"))
                                .limit(300)
                                .toList())
                        .join())
                .containsOnly(500);
    }

    @Test
    void checksUnsharedDiamondsNestedFiftyDeep() throws Exception {
        ContainerBuilder builder = providing(IntStream.rangeClosed(1, 50)
                .boxed()
                .flatMap(i -> Stream.of(
                        method("l" + i, "", "n" + (i - 1)),
                        method("r" + i, "", "n" + (i - 1)),
                        method("n" + i, i == 50 ? "@Singleton" : "", "l" + i, "r" + i))));
        assertThat(builder.add(Def.value(0).named("n0")).build().graph().toString())
                .hasLineCount(204);

        builder.lastWins().add(Def.supplied(int.class).named("n0"));
        DIException failure = fails(WRONG_SCOPE, builder::build);
        assertThat(failure.problems()).hasSize(2);
        assertThat(failure.path()).hasSize(101);
    }
}
