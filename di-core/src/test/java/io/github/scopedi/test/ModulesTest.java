package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import io.github.scopedi.Key;
import io.github.scopedi.Provides;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.test.DefTest.Blue;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.LookupTest.Cached;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Memory;
import io.github.scopedi.test.LookupTest.Store;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

@SuppressWarnings("UnusedMethod") // the container calls them
class ModulesTest {
    record Setting(String name) implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.value(name).named(name)).install(new Setting("common"));
        }
    }

    @Test
    void modulesInstallModulesAndEqualOnesCountOnce() {
        Container app = Container.builder()
                .install(new Setting("a"), new Setting("b"), new Setting("a"))
                .build();
        assertThat(app.definitions())
                .map(definition -> definition.name().orElseThrow())
                .containsExactly("a", "common", "b");
    }

    static class Stores implements DIModule {
        final List<String> log = new ArrayList<>();

        @Override
        public void configure(Binder binder) {}

        @Provides
        @Singleton
        Disk disk() {
            return new Disk();
        }

        @Provides
        @Blue
        private static Store cached(Disk disk) {
            return new Cached(disk);
        }

        @Provides(eager = true)
        @Named("eager")
        Resource eager() {
            log.add("made");
            return new Resource("eager", log);
        }

        @Provides
        @RequestScoped
        List<Integer> numbers(@Named("n") @IfMissing("3") int n) {
            return new ArrayList<>(List.of(n));
        }
    }

    @Test
    void providesMethodsAreDefinitionsWithKeysScopesAndInjectedParameters() {
        Stores module = new Stores();
        try (Container app = Container.builder().install(module).provide(module).build()) {
            assertThat(module.log).containsExactly("made");
            Key<Store> blue = Key.of(Store.class).qualified(Blue.class);
            assertThat(app.get(blue)).isEqualTo(new Cached(app.get(Disk.class))).isNotSameAs(app.get(blue));
            Key<List<Integer>> numbers = new Key<>() {};
            Container request = app.subContainer();
            assertThat(request.get(numbers)).containsExactly(3).isSameAs(request.get(numbers));
            fails(WRONG_SCOPE, () -> app.get(numbers));
        }
        assertThat(module.log).containsExactly("made", "close eager");
    }

    @Test
    void aSubclassMayOverrideAProvidesMethod() {
        Disk special = new Disk();
        Container app = Container.builder()
                .provide(new Stores() {
                    @Override
                    Disk disk() {
                        return special;
                    }

                    @Provides
                    @Override
                    List<Integer> numbers(@IfMissing("4") int n) {
                        return List.of(n);
                    }
                })
                .build();
        assertThat(app.get(Disk.class)).isSameAs(special);
        assertThat(app.get(new Key<List<Integer>>() {})).containsExactly(4);
    }

    @Test
    void provideTakesAClassOnlyForStaticMethods() {
        assertThat(fails(INVALID, Container.builder().provide(Stores.class)::build)
                        .problems())
                .hasSize(3);
    }

    @Test
    void aDefaultIsDroppedIfAnyOtherDefinitionHasItsKeyOrName() {
        Def<Disk> kept = Def.wired(Disk.class).named("free");
        Def<?>[] given = {Def.value(7).named("n"), Def.wired(Memory.class).as(Store.class)};
        Container app = Container.builder()
                .addIfAbsent(
                        Def.value("text").named("n"),
                        Def.wired(Disk.class).as(Store.class),
                        kept,
                        Def.value(1).named("free"))
                .add(given)
                .build();
        assertThat(app.definitions()).containsExactly(kept, given[0], given[1]);
        assertThat(app.child("c", binder -> binder.addIfAbsent(Def.value(8).named("n"), Def.wired(Memory.class)))
                        .definitions())
                .hasSize(3);
    }

    @Test
    void aBuilderBuildsIndependentContainers() {
        ContainerBuilder builder = Container.builder().install(new Stores());
        Container first = builder.build();
        Container second = builder.add(Def.value(7)).build();
        assertThat(first.get(Disk.class)).isNotSameAs(second.get(Disk.class));
        assertThat(first.find(Integer.class)).isEmpty();
    }

    @Test
    void aClassCanBeBoundToItselfUnderAName() {
        Container app = Container.builder()
                .bind(Key.of(Disk.class).named("spare"), Disk.class)
                .build();
        assertThat(app.get("spare")).isInstanceOf(Disk.class);
    }
}
