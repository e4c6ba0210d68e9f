package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.TOO_DEEP;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Task;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@code verify()} says about a long chain does not depend on the order in which its definitions were added. */
class VerifyDepthTest {
    private static final int LIMIT = 500;
    private static final int LONGER = 520;

    /** Each class has a constructor that takes the class before it. */
    private static final List<Class<?>> CLASSES = new ArrayList<>();

    enum Order {
        LEAVES_FIRST,
        ROOT_FIRST,
        SHUFFLED
    }

    @BeforeAll
    static void compileTheChain(@TempDir Path folder) throws Exception {
        String links = IntStream.range(1, LONGER)
                .mapToObj(i -> "public static class N%1$d { @Inject public N%1$d(N%2$d next) {} }".formatted(i, i - 1))
                .collect(Collectors.joining("\n"));
        Javac javac =
                new Javac(folder).source("p.Chain", "public class Chain { public static class N0 {} " + links + "}");
        try (URLClassLoader loader = javac.compileAndLoad()) {
            loader.loadClass("p.Chain");
            for (int i = 0; i < LONGER; i++) {
                CLASSES.add(loader.loadClass("p.Chain$N" + i));
            }
        }
    }

    private static Def<?> factory(int link) {
        return Def.of(deps -> link == 0 ? 1 : deps.get("n" + (link - 1), Integer.class) + 1)
                .named("n" + link);
    }

    enum Links {
        SHARED_FACTORIES,
        UNSHARED_FACTORIES,
        REQUEST_FACTORIES,
        SHARED_CLASSES,
        UNSHARED_CLASSES;

        Def<?> define(int link) {
            return switch (this) {
                case SHARED_FACTORIES -> factory(link);
                case UNSHARED_FACTORIES -> factory(link).unshared();
                case REQUEST_FACTORIES -> factory(link).in(Scope.REQUEST);
                case SHARED_CLASSES -> Def.wired(CLASSES.get(link)).in(Scope.APP);
                case UNSHARED_CLASSES -> Def.wired(CLASSES.get(link));
            };
        }
    }

    private static ContainerBuilder chain(Links links, int length, Order order) {
        List<Def<?>> definitions = new ArrayList<>();
        IntStream.range(0, length).forEach(link -> definitions.add(links.define(link)));
        if (order == Order.ROOT_FIRST) {
            Collections.reverse(definitions);
        } else if (order == Order.SHUFFLED) {
            Collections.shuffle(definitions, new Random(1));
        }
        return Container.builder().add(definitions.toArray(Def<?>[]::new));
    }

    /** Returns the kinds of the problems that {@code verify()} reports. */
    private static List<DIException.Kind> problems(Container app) throws Exception {
        try {
            Task.onALargeStack(Executors.callable(app::verify));
            return List.of();
        } catch (DIException e) {
            return e.problems().stream().map(DIException::kind).toList();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aChainOfTwoThousandIsOneProblem(Order order) throws Exception {
        assertThat(problems(chain(Links.SHARED_FACTORIES, 2000, order).build())).containsExactly(TOO_DEEP);
    }

    @ParameterizedTest
    @EnumSource
    void aChainBeyondTheLimitIsOneProblemInAnyOrder(Links links) throws Exception {
        for (Order order : Order.values()) {
            for (int length : List.of(LONGER, LIMIT + 1)) {
                assertThat(problems(chain(links, length, order).build()))
                        .as("%d links, %s", length, order)
                        .containsExactly(TOO_DEEP);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aChainExactlyAtTheLimitPassesInAnyOrder(Links links) throws Exception {
        for (Order order : Order.values()) {
            assertThat(problems(chain(links, LIMIT, order).build()))
                    .as("%s", order)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSecondVerifyReportsTheChainAgain(Order order) throws Exception {
        Container app = chain(Links.SHARED_FACTORIES, LONGER, order).build();
        assertThat(List.of(problems(app), problems(app))).containsOnly(List.of(TOO_DEEP));
    }

    @ParameterizedTest
    @EnumSource
    void aLongChainHidesNoOtherProblem(Order order) throws Exception {
        Container app = chain(Links.SHARED_FACTORIES, LONGER, order)
                .add(Def.of(deps -> deps.get("missing")))
                .build();
        assertThat(problems(app)).containsExactlyInAnyOrder(TOO_DEEP, DIException.Kind.NOT_FOUND);
    }
}
