package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Decorator;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.test.DecoratorsTest.Mailer;
import io.github.scopedi.test.DecoratorsTest.Sender;
import io.github.scopedi.test.DecoratorsTest.Smtp;
import io.github.scopedi.test.DecoratorsTest.Users;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No route to an object bypasses its decorators. */
class DecoratedAliasesTest {
    private static final Key<Mailer> NAMED = Key.of(Mailer.class).named("mailer");

    private final Def<Mailer> typeless = Def.<Mailer>of(deps -> new Smtp()).named("mailer");

    private static Decorator<Mailer> in(String layer) {
        return (inner, deps) -> () -> layer + "(" + inner.send() + ")";
    }

    private static Container with(ContainerBuilder builder, boolean inChild, DIModule module) {
        return inChild
                ? builder.build().child("child", module)
                : builder.install(module).build();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAliasOfATypelessDefinitionGivesTheWrapperOnEveryRoute(boolean inChild) {
        Def<Mailer> alias = Def.alias(Mailer.class, NAMED);
        Container app = with(
                Container.builder().add(typeless).decorate(typeless, in("a")).decorate(NAMED, in("b")),
                inChild,
                binder -> binder.add(alias, Def.alias(Sender.class, alias).named("second"), Def.wired(Users.class)));
        assertThat(app.get(Users.class).answers()).hasSize(5).containsOnly("b(a(smtp))");
        assertThat(app.get(typeless))
                .isSameAs(app.get(alias))
                .isSameAs(app.get("second"))
                .isSameAs(app.find(Mailer.class).orElseThrow())
                .isSameAs(app.provider(Mailer.class).get());
        assertThat(app.all(Sender.class)).containsExactly(app.get(typeless));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAliasConvertsTheDecoratedText(boolean inChild) {
        Container app = with(
                Container.builder()
                        .add(Def.value("4").named("typed"), Def.of(deps -> "5").named("typeless"))
                        .decorate(Key.of(String.class).named("typed"), (inner, deps) -> inner + "2")
                        .decorate(Key.of(String.class).named("typeless"), (inner, deps) -> inner + "3"),
                inChild,
                binder -> binder.add(
                        Def.alias(int.class, Key.of(int.class).named("typed")).named("first"),
                        Def.alias(int.class, Key.of(int.class).named("typeless"))
                                .named("second")));
        assertThat(app.get("first")).isEqualTo(42);
        assertThat(app.get("second")).isEqualTo(53);
    }

    @Test
    void aTypelessDefinitionGivesTheOriginalWhereTheWrapperDoesNotFit() {
        Container app = Container.builder()
                .add(typeless, Def.alias(Smtp.class, Key.of(Smtp.class).named("mailer")))
                .decorate(NAMED, in("a"))
                .build();
        assertThat(app.get(Smtp.class).send()).isEqualTo("smtp");
        assertThat(app.get("mailer", Smtp.class)).isSameAs(app.get(Smtp.class));
        assertThat(app.get(Mailer.class).send()).isEqualTo("a(smtp)");
        assertThat(app.all(Sender.class)).extracting(Sender::send).containsExactly("a(smtp)");
    }

    @Test
    void aDecoratorOfSuchAnAliasWrapsTheTargetsWrapperAndHasItsScope() {
        Def<Mailer> perRequest = typeless.in(Scope.REQUEST);
        Container app = Container.builder()
                .add(perRequest, Def.alias(Mailer.class, NAMED))
                .decorate(Mailer.class, in("outer"))
                .decorate(perRequest, in("inner"))
                .build();
        Container request = app.subContainer();
        assertThat(request.get(Mailer.class).send()).isEqualTo("outer(inner(smtp))");
        assertThat(request.get(Mailer.class))
                .isSameAs(request.get(Mailer.class))
                .isNotSameAs(app.subContainer().get(Mailer.class));
    }

    @Test
    void anAliasGivesTheDecoratedOverrideOfATypelessDefinition() {
        Container app = Container.builder()
                .add(typeless, Def.alias(Mailer.class, NAMED))
                .override(typeless, Def.<Mailer>of(deps -> () -> "fake"))
                .decorate(typeless, in("a"))
                .build();
        assertThat(app.get(Mailer.class).send()).isEqualTo("a(fake)");
    }

    @Test
    void aChildsAliasOfAHandleGivesTheOutermostWrapperThatFitsTheAlias() {
        Def<Smtp> smtp = Def.wired(Smtp.class);
        Container child = Container.builder()
                .add(smtp)
                .decorate(smtp, (inner, deps) -> inner)
                .decorate(Mailer.class, in("a"))
                .build()
                .child("child", binder -> binder.add(Def.alias(Mailer.class, smtp)));
        assertThat(child.get(Mailer.class).send()).isEqualTo("a(smtp)");
    }

    @Test
    void aSupertypeGivesTheWrapperOfABindThatFollowsItsTarget() {
        Container app = Container.builder()
                .add(Def.wired(Smtp.class))
                .bind(Mailer.class, Smtp.class)
                .decorate(Mailer.class, in("a"))
                .add(Def.wired(Users.class))
                .build();
        assertThat(app.get(Users.class).answers()).hasSize(5).containsOnly("a(smtp)");
        assertThat(app.get(Sender.class).send()).isEqualTo("a(smtp)");
    }

    @Test
    void theHandleOfARegistryTypeGivesItsWrapper() {
        Smtp wrapper = new Smtp();
        Container app = Container.builder()
                .autowire(TypeRegistry.of(Smtp.class))
                .decorate(Smtp.class, (inner, deps) -> wrapper)
                .build();
        assertThat(app.graph().nodes())
                .filteredOn(node -> node.toString().equals("Smtp"))
                .singleElement()
                .satisfies(handle -> assertThat(app.get(handle)).isSameAs(wrapper));
    }

    @Test
    void anAliasOfATypeThatTheWrapperDoesNotHaveGivesTheObjectInside() {
        Container app = Container.builder()
                .add(typeless, Def.alias(Smtp.class, Key.of(Smtp.class).named("mailer")))
                .decorate(typeless, in("a"))
                .build();
        assertThat(app.get(Smtp.class).send()).isEqualTo("smtp");
        assertThat(app.get(typeless).send()).isEqualTo("a(smtp)");
    }
}
