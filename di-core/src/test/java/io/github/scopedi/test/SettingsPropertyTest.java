package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import io.github.scopedi.Key;
import io.github.scopedi.Result;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.jspecify.annotations.Nullable;

class SettingsPropertyTest {
    private static final String SEED = "20261224";
    private static final List<Class<?>> SCALARS = List.of(
            boolean.class,
            byte.class,
            short.class,
            int.class,
            long.class,
            float.class,
            double.class,
            BigDecimal.class,
            Duration.class,
            URI.class,
            Path.class,
            TimeUnit.class);

    private static <T> Result<T> convert(String text, Class<T> type) {
        return app(Def.value(text).named("n")).tryGet("n", type);
    }

    @Provide
    Arbitrary<String> blanks() {
        return Arbitraries.strings().withChars(" \t\r\n\f\u2003\u3000").ofMaxLength(4);
    }

    @Provide
    Arbitrary<Object> scalars() {
        return Arbitraries.oneOf(
                Arbitraries.of(true, false),
                Arbitraries.bytes(),
                Arbitraries.shorts(),
                Arbitraries.integers(),
                Arbitraries.longs(),
                Arbitraries.floats(),
                Arbitraries.doubles(),
                Arbitraries.bigDecimals(),
                Arbitraries.chars().range('!', '~'),
                Arbitraries.of(TimeUnit.class),
                Arbitraries.longs().map(Duration::ofNanos),
                Arbitraries.strings().alpha().ofMinLength(1).map(name -> URI.create("https://example.org/" + name)));
    }

    @Property(seed = SEED)
    void whatAScalarPrintsAsConvertsBackWhateverSurroundsIt(
            @ForAll("scalars") Object value, @ForAll("blanks") String before, @ForAll("blanks") String after) {
        assertThat(convert(before + value + after, value.getClass()).value()).isEqualTo(value);
    }

    @Property(seed = SEED)
    void aWholeNumberConvertsJustIfItIsInRange(
            @ForAll @IntRange(max = 70) int bits,
            @ForAll @IntRange(min = -2, max = 2) int offset,
            @ForAll boolean negative) {
        BigInteger number = BigInteger.TWO
                .pow(bits)
                .multiply(BigInteger.valueOf(negative ? -1 : 1))
                .add(BigInteger.valueOf(offset));
        Map.of(byte.class, 8, short.class, 16, int.class, 32, long.class, 64).forEach((type, width) -> {
            Result<?> result = convert(number.toString(), type);
            assertThat(
                            result.isSuccess()
                                    ? result.value().toString()
                                    : result.error().kind())
                    .isEqualTo(number.bitLength() < width ? number.toString() : WRONG_TYPE);
        });
    }

    @Property(seed = SEED)
    void aDurationIsItsNumberTimesItsUnit(
            @ForAll @IntRange(min = -1_000_000, max = 1_000_000) int hundredths, @ForAll("blanks") String padding) {
        Map.of(
                        "ms",
                        ChronoUnit.MILLIS,
                        "s",
                        ChronoUnit.SECONDS,
                        "m",
                        ChronoUnit.MINUTES,
                        "h",
                        ChronoUnit.HOURS,
                        "d",
                        ChronoUnit.DAYS)
                .forEach((suffix, unit) -> assertThat(
                                convert(padding + BigDecimal.valueOf(hundredths, 2) + suffix, Duration.class)
                                        .value())
                        .isEqualTo(unit.getDuration().multipliedBy(hundredths).dividedBy(100)));
    }

    @Property(seed = SEED)
    void anyTextConvertsOrIsRefusedWithoutBeingRepeated(@ForAll String text) {
        for (Class<?> type : SCALARS) {
            Result<?> result = convert(text + "\u00a7" + text, type);
            if (result.isSuccess()) {
                assertThat(type).isIn(Path.class, URI.class);
            } else {
                assertThat(result.error())
                        .hasNoCause()
                        .hasMessageNotContaining("\u00a7")
                        .extracting("kind")
                        .isEqualTo(WRONG_TYPE);
            }
        }
    }

    record Points(
            @Named("n") @IfMissing("/var/scratch") Path folder,
            @Named("n") @IfMissing("7") Provider<Integer> count,
            @Named("n") @IfMissing(",") char separator,
            @Named("n") Optional<URI> address,
            @Named("n") @Nullable Duration pause,
            @Named("n") @IfMissing("default") String text) {}

    record Required(@Named("n") Path folder) {}

    record Defined(@IfMissing("/var/scratch") Path folder) {}

    @Property(seed = SEED, tries = 100)
    void blankTextIsMissingForEveryScalarButString(@ForAll("blanks") String blank, @ForAll boolean fromLambda) {
        Def<String> setting = (fromLambda ? Def.of(String.class, deps -> blank) : Def.value(blank)).named("n");
        Container app = app(setting, Def.wired(Points.class));
        Points points = app.get(Points.class);
        assertThat(Arrays.asList(
                        points.folder(),
                        points.count().get(),
                        points.separator(),
                        points.address(),
                        points.pause(),
                        points.text()))
                .containsExactly(Path.of("/var/scratch"), 7, ',', Optional.empty(), null, blank);
        for (Class<?> type : SCALARS) {
            assertThat(app.find(Key.of(type).named("n"))).isEmpty();
            assertThat(fails(NOT_FOUND, () -> app.get("n", type))).hasMessageContaining("blank");
        }
        fails(NOT_FOUND, () -> app(setting, Def.wired(Required.class)).get(Required.class));
        assertThat(Container.builder()
                        .add(Def.wired(Defined.class))
                        .define(Defined.class, "folder", blank)
                        .build()
                        .get(Defined.class)
                        .folder())
                .isEqualTo(Path.of("/var/scratch"));
    }
}
