package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.wire;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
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
                arguments("\ufeff/var/data", Path.of("/var/data")),
                arguments("https://example.org\u200b", URI.create("https://example.org")),
                arguments("\u00a0\u200e42\u202f\u2060\u3000\u0085", 42),
                arguments("\u3164\u034f/var/data\u2800", Path.of("/var/data")),
                arguments("https://example.org/a\u200cb", URI.create("https://example.org/a\u200cb")),
                arguments("\ufefftrue\u00ad", true),
                arguments("\u200bseconds", TimeUnit.SECONDS),
                arguments("\ufeff;", ';'),
                arguments("\u00a0", '\u00a0'),
                arguments("30S", Duration.ofSeconds(30)),
                arguments("250\u00a0MS", Duration.ofMillis(250)),
                arguments("\ufeff kept\u200b", "\ufeff kept\u200b"),
                arguments(" kept ", " kept "));
    }

    @ParameterizedTest
    @MethodSource("good")
    void namedTextConverts(String text, Object expected) {
        Class<?> type = expected instanceof Path ? Path.class : expected.getClass();
        assertThat(app(Def.value(text).named("n")).get("n", type)).isEqualTo(expected);
    }

    static Stream<Arguments> explained() {
        return Stream.of(
                arguments("1,000", Integer.class, "has a comma"),
                arguments("1,5", Double.class, "has a comma"),
                arguments("1,000ms", Duration.class, "has a comma"),
                arguments("1\u202f000", Long.class, "digits are grouped"),
                arguments("1_000", Long.class, "digits are grouped"),
                arguments("1.000", Integer.class, "has a point"),
                arguments("1\u200b0", Integer.class, "invisible character"),
                arguments("https://example.org\u200b/orders", URI.class, "invisible character"),
                arguments("https://example.org\ufe0f", URI.class, "invisible character"),
                arguments("\"25\"", Integer.class, "quotation marks"),
                arguments("\u201ctrue\u201d", Boolean.class, "quotation marks"),
                arguments("", Integer.class, "is blank"),
                arguments("\ufeff", Path.class, "is blank"),
                arguments("\u00a0 ", URI.class, "is blank"));
    }

    @ParameterizedTest
    @MethodSource("explained")
    void theErrorNamesTheCause(String text, Class<?> type, String cause) {
        assertThat(app(Def.value(text).named("n")).tryGet("n", type).error()).hasMessageContaining(cause);
    }

    record Port(int port) {}

    record BlankDefault(@Named("port") @IfMissing(" ") int port) {}

    @Test
    void blankTextIsAlsoNamedInADefinedValueAndInADefault() {
        ContainerBuilder defined =
                Container.builder().add(Def.wired(Port.class)).define(Port.class, "port", " ");

        assertThat(fails(NOT_FOUND, defined::build)).hasMessageContaining("is blank");
        assertThat(fails(WRONG_TYPE, () -> wire(BlankDefault.class))).hasMessageContaining("is blank");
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
