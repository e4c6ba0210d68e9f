package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Scope;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Store;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class GraphTest {
    private final List<String> log = new ArrayList<>();

    @Test
    void hasDeclaredEdgesAtOnceAndALambdasOnceItHasRun() {
        Def<Disk> disk = Def.wired(Disk.class);
        Def<RegistryTest.Service> service =
                Def.wired(RegistryTest.Service.class).in(Scope.REQUEST);
        Def<Object> lambda = Def.of(deps -> deps.get(Store.class));
        Container app = app(disk, service, lambda);
        DependencyGraph before = app.graph();
        app.get(lambda);
        assertThat(before.nodes()).containsExactly(disk, service, lambda);
        assertThat(before.dependenciesOf(service)).containsExactly(disk);
        assertThat(before.dependenciesOf(lambda)).isEmpty();
        assertThat(app.graph().dependenciesOf(lambda)).containsExactly(disk);
        assertThat(before.nodes())
                .map(before::scopeOf)
                .containsExactly(Optional.empty(), Optional.of(Scope.REQUEST), Optional.of(Scope.APP));
        fails(NOT_FOUND, () -> before.dependenciesOf(Def.wired(Disk.class)));
    }

    @Test
    void printsATreeDotAndMermaidInWhichNamesStayText() throws IOException {
        String odd = "a\"]; <b>&amp;\\\n`#";
        Container app = app(
                resource("handler", log, "users", "orders").in(Scope.REQUEST),
                resource("users", log, "connection").unshared(),
                resource("orders", log, "connection").in(Scope.REQUEST),
                resource("connection", log, odd).in(Scope.REQUEST),
                Def.value("hunter2").named(odd),
                Def.wired(WiringTest.Chicken.class),
                Def.wired(WiringTest.Egg.class));
        app.verify();
        DependencyGraph graph = app.graph();
        Golden.check("graph.txt", graph + "\n" + graph.toDot() + "\n" + graph.toMermaid());
    }

    @Test
    void aLongNameIsCutBetweenCharactersAndWhatCannotBeEncodedIsEscaped() {
        String emoji = Character.toString(0x1F600);
        DependencyGraph graph = app(
                        Def.value(1).named("x".repeat(199) + emoji + "y"),
                        Def.value(1).named(emoji.substring(0, 1) + (char) 0xFFFF + (char) 0x202E))
                .graph();
        assertThat(graph.toString()).contains("x" + emoji + "...", "\"\\ud83d\\uffff\\u202e\"");
        assertThat(List.of(graph.toDot(), graph.toMermaid())).allMatch(StandardCharsets.UTF_8.newEncoder()::canEncode);
    }
}
