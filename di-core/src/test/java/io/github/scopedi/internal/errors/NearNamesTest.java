package io.github.scopedi.internal.errors;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** This test is in the package of the class because the public API does not show how many names are compared. */
class NearNamesTest {
    @Test
    void aWrongNameIsComparedWithABoundedNumberOfNamesAndStillFindsTheRightOne() {
        List<String> known = IntStream.range(0, 10_000)
                .mapToObj(i -> "setting." + i + ".size")
                .toList();
        NearNames names = new NearNames(known);
        for (String name : known) {
            for (String wrong : List.of(name + "x", "x" + name)) {
                assertThat(names.candidatesFor(wrong))
                        .hasSizeLessThanOrEqualTo(128)
                        .contains(name);
            }
        }
    }
}
