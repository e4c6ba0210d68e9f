package io.github.scopedi.test;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Assisted;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.InjectionHook;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class InjectionHookTest {
    @Retention(RUNTIME)
    @interface Foreign {}

    static class Page {
        final List<String> steps = new ArrayList<>();

        @Inject
        void inject() {
            steps.add("container");
        }

        @PostConstruct
        void start() {
            steps.add("started");
        }
    }

    static class ChildPage extends Page {}

    static class Titled {
        final String title;

        @Inject
        @Foreign
        String subtitle;

        @Inject
        Titled(@Foreign String title) {
            this.title = title;
        }
    }

    static class NumberedPage extends Page {
        @Inject
        NumberedPage(@Assisted int number) {
            steps.add("page " + number);
        }
    }

    interface Pages {
        NumberedPage create(int number);
    }

    /** Gives its own name to each claimed injection point, and adds its name to each page. */
    static class Hook implements InjectionHook {
        final List<Class<?>> asked = new ArrayList<>();
        private final String name;

        Hook(String name) {
            this.name = name;
        }

        @Override
        public boolean claims(AnnotatedElement element) {
            return element.isAnnotationPresent(Foreign.class);
        }

        @Override
        public Object valueFor(AnnotatedElement element, Resolver deps) {
            return name;
        }

        @Override
        public boolean hasMembersIn(Class<?> type) {
            asked.add(type);
            return Page.class.isAssignableFrom(type);
        }

        @Override
        public void injectMembers(Object object, Resolver deps) throws Exception {
            ((Page) object).steps.add(name);
        }
    }

    private static DIModule hook(String name) {
        return InjectionHook.module(new Hook(name));
    }

    private static ContainerBuilder pages(DIModule... modules) {
        return Container.builder().install(modules).add(Def.wired(Page.class), Def.wired(Titled.class));
    }

    @Test
    void hooksInjectInOrderAfterTheContainerAndBeforePostConstruct() {
        try (Container app = pages(hook("first"), hook("second")).build()) {
            assertThat(app.get(Page.class).steps).containsExactly("container", "first", "second", "started");
        }
    }

    @Test
    void aHookSetsItsFieldsBeforeTheContainerCallsAnInjectMethod() {
        Hook early = new Hook("members") {
            @Override
            public void injectFields(Object object, Resolver deps) {
                ((Page) object).steps.add("fields");
            }
        };
        try (Container app = pages(hook("first"), InjectionHook.module(early)).build()) {
            assertThat(app.get(Page.class).steps).containsExactly("fields", "container", "first", "members", "started");
        }
    }

    @Test
    void theLastHookThatClaimsAnInjectionPointProvidesItsValue() {
        Hook claimsNothing = new Hook("third") {
            @Override
            public boolean claims(AnnotatedElement element) {
                return false;
            }
        };
        try (Container app = pages(hook("first"), hook("second"), InjectionHook.module(claimsNothing))
                .build()) {
            assertThat(app.get(Titled.class).title).isEqualTo("second");
            assertThat(app.get(Titled.class).subtitle).isEqualTo("second");
        }
    }

    @Test
    void theHookOfAnOverridingModuleComesLastWhereverItIsGiven() {
        try (Container app = pages().override(hook("test")).install(hook("app")).build()) {
            assertThat(app.get(Page.class).steps).containsExactly("container", "app", "test", "started");
            assertThat(app.get(Titled.class).title).isEqualTo("test");
        }
    }

    @Test
    void aChildsHookFollowsItsParentsAndLeavesTheParentsDefinitionsAlone() {
        try (Container app = pages(hook("parent")).build()) {
            Container child = app.child(
                    "plugin",
                    hook("child"),
                    binder -> binder.add(
                            Def.wired(ChildPage.class), Def.wired(Titled.class).named("own")));

            assertThat(child.get(ChildPage.class).steps).containsExactly("container", "parent", "child", "started");
            assertThat(child.get("own", Titled.class).title).isEqualTo("child");
            assertThat(child.get(Page.class).steps).containsExactly("container", "parent", "started");
        }
    }

    @Test
    void aHookThatIsInstalledAgainInjectsOnceAndKeepsItsPlace() {
        Hook hook = new Hook("first");
        DIModule module = InjectionHook.module(hook);
        try (Container app = pages(module, hook("second"), module, InjectionHook.module(hook))
                .build()) {
            Container child = app.child("plugin", module, binder -> binder.add(Def.wired(ChildPage.class)));

            assertThat(app.get(Page.class).steps).containsExactly("container", "first", "second", "started");
            assertThat(child.get(ChildPage.class).steps).containsExactly("container", "first", "second", "started");
        }
    }

    @Test
    void aHooksModuleMayBeConfiguredDirectlyWithABuilder() {
        ContainerBuilder builder = pages();
        hook("direct").configure(builder);
        try (Container app = builder.build()) {
            assertThat(app.get(Titled.class).title).isEqualTo("direct");
        }
    }

    @Test
    void aHookIsAskedOnceForEachDefinitionAndEachAssistedProduct() {
        Hook hook = new Hook("hook");
        try (Container app =
                pages(InjectionHook.module(hook)).add(Def.assisted(Pages.class)).build()) {
            for (int i = 0; i < 3; i++) {
                try (Container request = app.subContainer()) {
                    request.get(Page.class);
                    request.get(Titled.class);
                    assertThat(request.get(Pages.class).create(i).steps)
                            .containsExactly("page " + i, "container", "hook", "started");
                }
            }
            assertThat(hook.asked).containsExactlyInAnyOrder(Page.class, Titled.class, NumberedPage.class);
        }
    }

    @Test
    void aHookInjectsNoMembersIntoAnObjectThatTheContainerDidNotConstruct() {
        try (Container app = Container.builder()
                .install(hook("hook"))
                .add(Def.of(Page.class, deps -> new Page()))
                .build()) {
            assertThat(app.get(Page.class).steps).isEmpty();
            assertThat(app.inject(new Page()).steps).containsExactly("container");
        }
    }

    static class Resource extends Page implements AutoCloseable {
        @Override
        public void close() {
            steps.add("closed");
        }
    }

    @Test
    void whatAHookFetchesClosesAfterTheInjectedObject() {
        List<String> stepsWhenDependencyClosed = new ArrayList<>();
        List<Page> injected = new ArrayList<>();
        Def<String> dependency = Def.of(String.class, deps -> "dependency")
                .closeWith(unused -> stepsWhenDependencyClosed.addAll(injected.get(0).steps));
        Hook hook = new Hook("hook") {
            @Override
            public void injectMembers(Object object, Resolver deps) {
                injected.add((Page) object);
                ((Page) object).steps.add(deps.get(dependency));
            }
        };
        try (Container app = Container.builder()
                .install(InjectionHook.module(hook))
                .add(Def.wired(Resource.class).in(Scope.APP), dependency)
                .build()) {
            app.get(Resource.class);
        }
        assertThat(stepsWhenDependencyClosed).containsExactly("container", "dependency", "started", "closed");
    }

    @Test
    void anExceptionOfAHookFailsTheCreation() {
        IOException thrown = new IOException("no header");
        Hook hook = new Hook("hook") {
            @Override
            public void injectMembers(Object object, Resolver deps) throws IOException {
                throw thrown;
            }
        };
        try (Container app = pages(InjectionHook.module(hook)).build()) {
            assertThatThrownBy(() -> app.get(Page.class)).isInstanceOfSatisfying(DIException.class, failure -> {
                assertThat(failure.kind()).isEqualTo(DIException.Kind.BUILD_FAILED);
                assertThat(failure.getCause()).isSameAs(thrown);
            });
        }
    }

    @Test
    void aNullHookIsRefused() {
        assertThatNullPointerException()
                .isThrownBy(() -> InjectionHook.module(null))
                .withMessage("hook");
    }
}
