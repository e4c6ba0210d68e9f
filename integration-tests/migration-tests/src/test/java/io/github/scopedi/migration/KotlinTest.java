package io.github.scopedi.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class KotlinTest {
    private final Warned warned = new Warned();
    private final Store main = new Store("main");
    private final ContainerBuilder builder =
            warned.builder(Def.value(main), Def.value(new Store("spare")).named("spare"));

    private <T> T make(Class<T> type) {
        return builder.add(Def.wired(type)).build().get(type);
    }

    @AfterEach
    void nothingIsWarnedOf() {
        assertThat(warned.lines).isEmpty();
    }

    @Test
    void theFullConstructorIsUsedRatherThanOneThatFillsInDefaults() {
        Overloaded overloaded = make(Overloaded.class);
        assertThat(List.of(
                        make(AllDefaults.class).getStore(),
                        make(MarkedDefaults.class).getStore(),
                        overloaded.getFirst(),
                        overloaded.getLast()))
                .containsOnly(main);
        assertThat(overloaded.getAll()).hasSize(2);
    }

    @Test
    void aConstructorThatWasWrittenCountsAsInJava() {
        assertThat(make(Secondary.class).getSize()).isEqualTo(2);
        assertThat(make(NoDefaults.class).getStore().getName()).isEqualTo("own");
    }

    @Test
    void neitherADefaultNorANullableTypeMakesAPointOptional() {
        assertThatThrownBy(() -> make(DefaultIsNotOptional.class)).hasMessageContainingAll("NOT_FOUND", "absent");
    }

    @Test
    void aQualifierOnAPropertyCounts() {
        assertThat(make(Qualified.class).names())
                .containsExactly("main", "spare", "spare", "spare", "spare", "spare", "spare");
    }

    @Test
    void anObjectIsItsOneInstance() {
        Container app = builder.add(Def.wired(Settings.class), Def.wired(Outer.Maker.class))
                .build();
        assertThat(List.of(app.get(Settings.class), app.subContainer().get(Settings.class)))
                .containsOnly(Settings.INSTANCE);
        assertThat(Settings.INSTANCE.getStarts()).isOne();
        assertThat(Settings.INSTANCE.getStore().getName()).isEqualTo("spare");
        assertThat(app.get(Outer.Maker.class)).isSameAs(Outer.Maker);
    }

    @Test
    void theMethodsOfAnInterfaceCountOnce() {
        assertThat(make(Cache.class).getStory()).containsExactly("warm");
        assertThat(builder.provide(new Cache()).build().get(StringBuilder.class))
                .hasToString("main");
    }
}
