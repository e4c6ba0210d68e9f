package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.junit.DITest;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.AggregateWith;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.aggregator.ArgumentsAggregator;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A {@code Container} that is an argument of a parameterized test is left to JUnit. */
@DITest(ShopModule.class)
class ArgumentsTest {
    private static final Container OWN = Container.builder().build();

    static Stream<Container> one() {
        return Stream.of(OWN);
    }

    static Stream<Arguments> two() {
        return Stream.of(Arguments.of("text", OWN));
    }

    @BeforeEach
    void aSetUpMethodStillGetsTheRequest(Container request) {
        assertThat(request.scope()).isEqualTo(Scope.REQUEST);
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("one")
    void theFirstArgumentMayBeAContainer(Container own) {
        assertThat(own).isSameAs(OWN);
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("two")
    void aContainerAfterTheArgumentsIsTheRequest(String text, Container own, Container request) {
        assertThat(own).isSameAs(OWN);
        assertThat(request.scope()).isEqualTo(Scope.REQUEST);
    }

    static final class LastArgument implements ArgumentsAggregator {
        @Override
        public Object aggregateArguments(ArgumentsAccessor arguments, ParameterContext context) {
            return arguments.get(arguments.size() - 1);
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("one")
    void anAggregatorMayProvideAContainer(Container first, @AggregateWith(LastArgument.class) Container own) {
        assertThat(own).isSameAs(first).isSameAs(OWN);
    }

    @Nested
    @ParameterizedClass(autoCloseArguments = false)
    @MethodSource("io.github.scopedi.junit.test.ArgumentsTest#one")
    class InAParameterizedClass {
        private final Container own;

        InAParameterizedClass(Container own) {
            this.own = own;
        }

        @BeforeParameterizedClassInvocation
        static void getsTheArgumentToo(Container own) {
            assertThat(own).isSameAs(OWN);
        }

        @Test
        void theConstructorGetsTheArgumentAndTheTestGetsTheRequest(Container request) {
            assertThat(own).isSameAs(OWN);
            assertThat(request.scope()).isEqualTo(Scope.REQUEST);
        }
    }
}
