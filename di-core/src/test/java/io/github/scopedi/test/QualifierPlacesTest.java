package io.github.scopedi.test;

import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.wire;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A qualifier counts where people and tools put it. Lombok's and Kotlin's own output is in the migration tests. */
@SuppressWarnings({"UnusedVariable", "UnusedMethod"}) // the container reads them
class QualifierPlacesTest {
    record Db(String name) {}

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.RECORD_COMPONENT)
    @interface Archive {}

    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.WARNING);

    private ContainerBuilder databases() {
        return Container.builder()
                .logger(logger)
                .add(
                        Def.value(new Db("main")),
                        Def.value(new Db("replica")).named("replica"),
                        Def.value(new Db("archive")).qualified(Archive.class));
    }

    private <T> T make(Class<T> type) {
        return databases().add(Def.wired(type)).build().get(type);
    }

    static final class Setters {
        final List<String> got = new ArrayList<>();

        @Named("replica")
        Db spare;

        @Inject
        @Named("replica")
        void a(Db db) {
            got.add(db.name());
        }

        @Inject
        @Named("nothing")
        void b(@Named("replica") Db db) {
            got.add(db.name());
        }

        @Inject
        void c(Db db) {
            got.add(db.name());
        }

        @Inject
        void setSpare(Db db) {
            got.add(db.name());
        }
    }

    @Test
    void onASetterOrItsFieldUnlessTheParameterHasItsOwn() {
        assertThat(make(Setters.class).got).containsExactly("replica", "replica", "main", "replica");
        assertThat(logger.lines).isEmpty();
    }

    record Explicit(
            Db first, @Named("replica") Db second, @Archive Db third) {
        Explicit(Db first, Db second, Db third) {
            this.first = first;
            this.second = second;
            this.third = third;
        }
    }

    @Test
    void onARecordsComponent() {
        assertThat(make(Explicit.class)).isEqualTo(new Explicit(new Db("main"), new Db("replica"), new Db("archive")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-parameters", "-g:none"})
    void onTheFieldThatAParameterFillsWhateverTheirOrderAndNames(String option, @TempDir Path folder) throws Exception {
        Javac javac = new Javac(folder).source("shop.Base", """
                class Base {
                    @Named("base") final StringBuilder base;
                    Base(StringBuilder base) { this.base = base; }
                }""").source("shop.Report", """
                public class Report extends Base {
                    static final long WIDE = 1L << 40;
                    @Named("second") final String second;
                    final String constant = "constant";
                    final String plain;
                    @Named("first") final String first;
                    @Named("size") @IfMissing("7") final long size;
                    public Report(long a, String second, StringBuilder c, String d, String first) {
                        super(c);
                        this.size = a;
                        this.first = second;
                        this.plain = d;
                        this.second = java.util.Objects.requireNonNull(first, "first");
                    }
                    public String toString() { return String.join(" ", first, second, plain, base) + " " + size; }
                }""");
        try (URLClassLoader loader = javac.compileAndLoad(option)) {
            Class<?> report = loader.loadClass("shop.Report");
            Container app = databases()
                    .add(
                            Def.wired(report),
                            Def.value("plain"),
                            Def.value("1st").named("first"),
                            Def.value("2nd").named("second"),
                            Def.value(new StringBuilder("base")).named("base"))
                    .build();
            assertThat(app.get(report)).hasToString("1st 2nd plain base 7");
        }
        assertThat(logger.lines).isEmpty();
    }

    static final class Unclear {
        @Named("replica")
        final Db own = new Db("own");

        final String name;

        @Inject
        Unclear(Db db) {
            name = db.name();
        }

        @Inject
        @Named("replica")
        void both(Db one, Db other) {}
    }

    @Test
    void oneThatStandsForNoPointIsWarnedOf() {
        assertThat(make(Unclear.class).name).isEqualTo("main");
        assertThat(logger.lines)
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains("@Named on the field Unclear.own", "fix:"),
                        line -> assertThat(line).contains("@Named on Unclear.both(Db, Db)", "fix:"));
    }

    interface Format {}

    @Named("json")
    @Singleton
    static class Json implements Format {}

    static final class PrettyJson extends Json {}

    @Named("replica")
    static final class Clashing {}

    record Formats(@Named("json") Format json, Map<String, Format> byName, List<Format> all) {}

    @Test
    void namedOnAClassNamesItAndItIsStillFoundByItsType() {
        for (DIModule module : List.<DIModule>of(
                binder -> binder.add(Def.wired(Json.class)), binder -> binder.bind(Format.class, Json.class))) {
            Container app =
                    databases().install(module).add(Def.wired(Formats.class)).build();
            Json json = app.get(Json.class);
            assertThat(app.get(Formats.class)).isEqualTo(new Formats(json, Map.of("json", json), List.of(json)));
            assertThat(app.get("json")).isSameAs(app.get(Format.class));
        }
        assertThat(wire(Json.class, PrettyJson.class).get(Json.class)).isExactlyInstanceOf(Json.class);
        assertThat(app(Def.wired(Json.class).named("own")).defines("json")).isFalse();
    }

    @Test
    void theNameFollowsAnOverrideAndYieldsToADefinition() {
        Json fake = new Json();
        assertThat(databases()
                        .add(Def.wired(Json.class))
                        .override(Json.class, Def.value(fake))
                        .build()
                        .get("json"))
                .isSameAs(fake);
        assertThat(databases()
                        .bind(Format.class, Json.class)
                        .override(Format.class, Def.value(new Format() {}))
                        .build()
                        .defines("json"))
                .isFalse();
        assertThat(logger.lines).isEmpty();
        assertThat(databases().add(Def.wired(Clashing.class)).build().get("replica"))
                .isEqualTo(new Db("replica"));
        assertThat(logger.lines).singleElement().asString().contains("Clashing", "\"replica\"");
    }
}
