package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.junit.DITest;
import org.junit.jupiter.api.Test;

/** The test of an exhibit whose declarations are what matters. */
@DITest(ShopModule.class)
abstract class OneTest {
    @Test
    void hasAnOpenContainer(Container request) {
        assertThat(request.isClosed()).isFalse();
    }
}
