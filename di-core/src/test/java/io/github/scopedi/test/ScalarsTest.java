package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.wire;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ScalarsTest {
    static Stream<Arguments> good() {
        return Stream.of(
                arguments(" 42\t", 42),
                arguments("-7", (byte) -7),
                arguments("+7", (short) 7),
                arguments("\n9000000000\r\n", 9_000_000_000L),
                arguments("1.5", 1.5f),
                arguments("1e3", 1000.0),
                arguments(" TRUE ", true),
                arguments("false", false),
                arguments(" x ", 'x'),
                arguments(" ", ' '),
                arguments("1.10", new BigDecimal("1.10")),
                arguments("seconds ", TimeUnit.SECONDS),
                arguments("PT5S", Duration.ofSeconds(5)),
                arguments("250ms", Duration.ofMillis(250)),
                arguments(" 30 s", Duration.ofSeconds(30)),
                arguments("2m", Duration.ofMinutes(2)),
                arguments("1.5h", Duration.ofMinutes(90)),
                arguments("10d", Duration.ofDays(10)),
                arguments(" a/b ", URI.create("a/b")),
                arguments(" kept ", " kept "));
    }

    @ParameterizedTest
    @MethodSource("good")
    void namedTextConverts(String text, Object expected) {
        assertThat(app(Def.value(text).named("n")).get("n", expected.getClass()))
                .isEqualTo(expected);
    }

    static Stream<Arguments> bad() {
        return Stream.of(
                arguments("hunter2", int.class),
                arguments("3000000000", int.class),
                arguments("1.25", long.class),
                arguments("yes", boolean.class),
                arguments("xyz", char.class),
                arguments("12f", float.class),
                arguments("1e99", float.class),
                arguments("NaN", double.class),
                arguments("17", Duration.class),
                arguments("99999999999999999999d", Duration.class),
                arguments("weeks", TimeUnit.class),
                arguments("x y", URI.class),
                arguments("x\0y", Path.class),
                arguments("1,5", BigDecimal.class));
    }

    @ParameterizedTest
    @MethodSource("bad")
    void whatDoesNotConvertIsTheWrongTypeAndIsNotRepeated(String text, Class<?> type) {
        assertThat(fails(WRONG_TYPE, () -> app(Def.value(text).named("n")).get("n", type)))
                .hasNoCause()
                .hasMessageContaining("\"n\"")
                .hasMessageNotContaining(text);
    }

    record Settings(
            @Named("threads") @IfMissing("32") int threads,
            @Named("home") Optional<Path> home,
            @Named("wait") @IfMissing("5s") Provider<Duration> pause) {}

    record BadDefault(@Named("threads") @IfMissing("many") int threads) {}

    @Test
    void aDefaultServesOnlyIfNothingDefinesThePoint() {
        Settings defaults = wire(Settings.class).get(Settings.class);
        assertThat(List.of(defaults.threads(), defaults.home(), defaults.pause().get()))
                .containsExactly(32, Optional.empty(), Duration.ofSeconds(5));
        Settings given = app(
                        Def.wired(Settings.class),
                        Def.of(String.class, deps -> "8").named("threads"),
                        Def.value(" /srv ").named("home"))
                .get(Settings.class);
        assertThat(List.of(given.threads(), given.home())).containsExactly(8, Optional.of(Path.of("/srv")));
    }

    @Test
    void aValueOrADefaultThatDoesNotConvertFailsTheBuild() {
        fails(
                WRONG_TYPE,
                () -> app(Def.wired(Settings.class), Def.value("eight").named("threads")));
        fails(WRONG_TYPE, () -> app(Def.wired(BadDefault.class), Def.value(8).named("threads")));
    }
}
