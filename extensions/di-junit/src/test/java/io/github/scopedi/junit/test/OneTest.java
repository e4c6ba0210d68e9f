package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.junit.DITest;
import org.junit.jupiter.api.Test;

/** A base class with one trivial test, for fixtures in which only the annotations and fields matter. */
@DITest(ShopModule.class)
abstract class OneTest {
    @Test
    void hasAnOpenContainer(Container request) {
        assertThat(request.isClosed()).isFalse();
    }
}
