package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Result;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.StringWriter;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DefTest {
    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Blue {}

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Shade {
        int value();
    }

    static final class Plain {}

    @Singleton
    static final class Single {}

    private final Def<StringBuilder> text = Def.of(StringBuilder.class, deps -> new StringBuilder());

    @Test
    void modifiersLeaveTheOriginalAsItWas() {
        Tag route = new Tag("route", Map.of("path", "/"), 7);
        Def<StringBuilder> changed = text.named("a")
                .named("b")
                .in(Scope.APP)
                .in(Scope.REQUEST)
                .as(CharSequence.class)
                .as(Appendable.class)
                .tagged(route)
                .tagged(new Tag("plain"))
                .unshared();

        assertThat(changed.name()).contains("b");
        assertThat(changed.scope()).contains(Scope.REQUEST);
        assertThat(changed.types()).containsExactly(StringBuilder.class, CharSequence.class, Appendable.class);
        assertThat(changed.tags()).containsExactly(new Tag("route", Map.of("path", "/"), 7), new Tag("plain"));
        assertThat(changed.isShared()).isFalse();
        assertThat(text.name()).isEmpty();
        assertThat(text.scope()).isEmpty();
        assertThat(text.types()).containsExactly(StringBuilder.class);
        assertThat(text.tags()).isEmpty();
        assertThat(text.isShared()).isTrue();
    }

    @Test
    void theOrderOfModifiersDoesNotMatter() {
        for (Def<StringBuilder> either : List.of(
                text.named("n").as(Appendable.class), text.as(Appendable.class).named("n"))) {
            Container app = app(either, Def.value(new StringWriter()).named("n"));
            assertThat(app.get("n", Appendable.class)).isSameAs(app.get(either));
        }
    }

    @Test
    void aWiredClassIsSharedOnlyIfSomethingSaysSo() {
        assertThat(Def.wired(Plain.class).isShared()).isFalse();
        assertThat(Def.wired(Plain.class).eager().isShared()).isTrue();
        assertThat(Def.wired(Plain.class).in(Scope.REQUEST).isShared()).isTrue();
        assertThat(Def.wired(Single.class).isShared()).isTrue();
        assertThat(Def.wired(Single.class).unshared().isShared()).isFalse();
    }

    @Test
    void whatMakesNoSenseIsInvalidAtBuild() {
        Def<Plain> component = Def.component(new Plain());
        for (Def<?> nonsense : List.of(
                text.unshared().eager(),
                text.eager().unshared(),
                text.keepOpen().closeWith(object -> {}),
                text.named("n").qualified(Blue.class),
                text.qualified(Deprecated.class),
                text.qualified(Shade.class),
                text.in(new Scope("session")),
                text.withPublicFields(),
                text.as(Key.of(Appendable.class).named("other")),
                component.unshared(),
                component.in(Scope.REQUEST),
                Def.value("v").unshared())) {
            fails(INVALID, () -> app(nonsense));
        }
    }

    @Test
    void aHookOnAPassiveDefinitionPointsToComponent() {
        for (Def<?> passive : List.of(
                Def.value("v").onInit(object -> {}),
                Def.supplied(String.class).closeWith(object -> {}),
                Def.alias(Appendable.class, text).onFailure((object, cause) -> {}))) {
            assertThat(fails(INVALID, () -> app(text, passive))).hasMessageContaining("Def.component");
        }
    }

    @Test
    void keysCompareByValue() {
        assertThat(new Key<List<String>>() {})
                .isEqualTo(new Key<List<String>>() {})
                .isNotEqualTo(new Key<List<Long>>() {});
        assertThat(Key.of(int.class).named("n"))
                .isEqualTo(Key.of(Integer.class).named("n"))
                .hasSameHashCodeAs(new Key<Integer>() {}.named("n"));
        assertThat(Key.of(String.class).qualified(Blue.class)).isNotEqualTo(Key.of(String.class));
        assertThat(new Key<Map<String, ? extends List<int[]>>>() {}.named("n"))
                .hasToString("\"n\" (Map<String, ? extends List<int[]>>)");
    }

    @Test
    <T> void aKeyWithATypeVariableIsInvalid() {
        fails(INVALID, () -> new Key<List<T>>() {});
    }

    @Test
    void aResultHoldsAnObjectOrAnError() {
        Container app = app(text.named("text"));
        assertThat(app.tryGet(StringBuilder.class).value())
                .isSameAs(app.tryGet("text").value());
        assertThatThrownBy(() -> app.tryGet("text", Appendable.class).error())
                .isInstanceOf(IllegalStateException.class);
        Result<StringBuilder> missing = app.tryGet(text);
        assertThat(missing.isSuccess()).isFalse();
        assertThat(fails(NOT_FOUND, missing::value)).isSameAs(missing.error());
    }

    @Test
    void anExceptionSurvivesSerialisation() throws Exception {
        DIException original =
                fails(INVALID, () -> app(text.unshared().eager(), Def.value("v").unshared()));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(original);
        }
        DIException copy =
                (DIException) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(copy.problems())
                .extracting(DIException::path)
                .containsExactly(List.of("StringBuilder"), List.of("String"));
    }
}
