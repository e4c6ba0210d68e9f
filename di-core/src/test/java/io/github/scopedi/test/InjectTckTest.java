package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.atinject.tck.Tck;
import org.atinject.tck.auto.Car;
import org.atinject.tck.auto.Convertible;
import org.atinject.tck.auto.Drivers;
import org.atinject.tck.auto.DriversSeat;
import org.atinject.tck.auto.Engine;
import org.atinject.tck.auto.FuelTank;
import org.atinject.tck.auto.Seat;
import org.atinject.tck.auto.Seatbelt;
import org.atinject.tck.auto.Tire;
import org.atinject.tck.auto.V8Engine;
import org.atinject.tck.auto.accessories.Cupholder;
import org.atinject.tck.auto.accessories.SpareTire;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The Jakarta Inject TCK, with static and private injection on. */
class InjectTckTest {
    @TestFactory
    Stream<DynamicTest> passesAll61() {
        Container app = Container.builder()
                .bind(Car.class, Convertible.class)
                .bind(Engine.class, V8Engine.class)
                .bind(Key.of(Seat.class).qualified(Drivers.class), DriversSeat.class)
                .bind(Key.of(Tire.class).named("spare"), SpareTire.class)
                .add(Def.wired(Seat.class), Def.wired(Tire.class), Def.wired(Cupholder.class))
                .add(Def.wired(FuelTank.class), Def.wired(Seatbelt.class))
                .injectStatics(Convertible.class, SpareTire.class)
                .build();

        List<TestCase> cases =
                casesOf(Tck.testsFor(app.get(Car.class), true, true)).toList();

        assertThat(cases).hasSize(61);
        return cases.stream()
                .map(test -> DynamicTest.dynamicTest(test.getName(), test::runBare))
                .onClose(app::close);
    }

    private static Stream<TestCase> casesOf(junit.framework.Test test) {
        return test instanceof TestSuite suite
                ? Collections.list(suite.tests()).stream().flatMap(InjectTckTest::casesOf)
                : Stream.of((TestCase) test);
    }
}
