package io.github.scopedi.servlet.internal.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The formatter is called directly, because no test can wait until a container is hours old. */
class DurationsTest {
    @ParameterizedTest
    @CsvSource({
        "PT0.0009S, < 1 ms",
        "PT0.999S, 999 ms",
        "PT1S, 1.0 s",
        "PT59.999S, 59.9 s",
        "PT1M, 1 min 0 s",
        "PT59M59S, 59 min 59 s",
        "PT1H, 1 h 0 min",
        "P3DT5M, 72 h 5 min"
    })
    void aDurationIsShownInUnitsThatSuitIt(Duration duration, String shown) {
        assertThat(MonitorTables.duration(duration)).isEqualTo(shown);
    }
}
