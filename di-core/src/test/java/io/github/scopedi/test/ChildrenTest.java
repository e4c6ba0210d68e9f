package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Memory;
import io.github.scopedi.test.LookupTest.Store;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChildrenTest {
    private final List<String> log = new ArrayList<>();

    private static DIModule with(Def<?>... definitions) {
        return binder -> binder.add(definitions);
    }

    @Test
    void aChildSharesItsParentsObjectsAndOpensSubContainers() {
        Container app =
                app(resource("app", log), resource("request", log, "app").in(Scope.REQUEST));
        Container child = app.child(
                "c",
                with(
                        resource("own", log, "app"),
                        resource("own request", log, "request", "own").in(Scope.REQUEST)));
        assertThat(child.scope()).isEqualTo(Scope.APP);
        assertThat(child.parent()).containsSame(app);
        assertThat(child.get("app")).isSameAs(app.get("app"));
        fails(NOT_FOUND, () -> app.get("own"));
        child.subContainer().get("own request");
        child.close();
        assertThat(log).containsExactly("close own request", "close request", "close own");
    }

    @Test
    void forAChildOfARequestThatScopeIsTheWidest() {
        Container request = app(resource("request", log).in(Scope.REQUEST)).subContainer();
        Container child =
                request.child("c", with(resource("own", log, "request"), Def.wired(OverridesTest.Single.class)));
        assertThat(child.subContainer().get("own")).isSameAs(child.get("own"));
        assertThat(child.get("request")).isSameAs(request.get("request"));
        assertThat(child.get(Store.class)).isSameAs(child.get(Store.class));
        fails(INVALID, () -> request.child("c", with(resource("wider", log).in(Scope.APP))));
    }

    @Test
    void aChildHoldsASoftDeleteBack() {
        Container app = app();
        Container child = app.child("c");
        app.delete();
        assertThat(app.isClosed()).isFalse();
        child.close();
        assertThat(app.isClosed()).isTrue();
    }

    @Test
    void redefiningAKeyOfAnyAncestorIsADuplicate() {
        Container child = app(Def.wired(Disk.class)).child("c");
        fails(DUPLICATE, () -> child.child("grandchild", with(Def.wired(Disk.class))));
        assertThat(child.openSubContainers()).isZero();
    }

    @Test
    void noChildChangesWhatAnAncestorsDefinitionsResolveTo() {
        Container app = app(
                Def.wired(Disk.class),
                Def.of(deps -> List.of(
                                deps.get(Store.class), deps.all(Store.class).size()))
                        .named("user")
                        .in(Scope.REQUEST));
        Container request =
                app.child("c", with(Def.wired(Memory.class).as(Store.class))).subContainer();
        assertThat(request.get(Store.class)).isInstanceOf(Memory.class);
        List<?> seen = (List<?>) request.get("user");
        assertThat(seen.get(0)).isInstanceOf(Disk.class);
        assertThat(seen.get(1)).isEqualTo(1);
    }

    @Test
    void aChildThatFailsToStartLeavesItsParentAsItWas() {
        Container app = app(resource("app", log));
        fails(
                NOT_FOUND,
                () -> app.child(
                        "c",
                        with(
                                resource("own", log, "app").eager(),
                                resource("broken", log, "missing").eager())));
        assertThat(log).containsExactly("close own");
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void overrideChildReachesTheChildOfThatNameAtAnyDepth() {
        DIModule production = binder -> binder.bind(Store.class, Disk.class);
        Container app = Container.builder()
                .overrideChild("plugin", binder -> binder.bind(Store.class, Memory.class))
                .build();
        Container host = app.child("host", binder -> binder.overrideChild("plugin", production));
        assertThat(host.subContainer().child("plugin", production).get(Store.class))
                .isInstanceOf(Memory.class);
        assertThat(host.child("other", production).get(Store.class)).isInstanceOf(Disk.class);
    }
}
