package io.github.scopedi.jdbc.test;

import io.github.scopedi.jdbc.databases.Database;
import io.github.scopedi.jdbc.databases.Pool;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Runs a method of a {@link DatabaseTest} with each pool, on those of the given databases that are
 * {@linkplain Database#selected() selected}. Tests use the nested annotations, which also carry the tag that they need.
 */
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(On.Invocations.class)
@interface On {
    Database[] value();

    @Retention(RetentionPolicy.RUNTIME)
    @On({Database.H2, Database.POSTGRESQL, Database.MARIADB})
    @interface EachDatabase {}

    @Retention(RetentionPolicy.RUNTIME)
    @On(Database.H2)
    @interface H2 {}

    @Retention(RetentionPolicy.RUNTIME)
    @On({Database.H2, Database.POSTGRESQL})
    @interface H2AndPostgres {}

    @Retention(RetentionPolicy.RUNTIME)
    @On({Database.H2, Database.MARIADB})
    @interface H2AndMariaDb {}

    @Retention(RetentionPolicy.RUNTIME)
    @On(Database.POSTGRESQL)
    @Tag("system")
    @interface Postgres {}

    @Retention(RetentionPolicy.RUNTIME)
    @On(Database.MARIADB)
    @Tag("system")
    @interface MariaDb {}

    @Retention(RetentionPolicy.RUNTIME)
    @On({Database.POSTGRESQL, Database.MARIADB})
    @Tag("system")
    @interface PostgresAndMariaDb {}

    /** Repeats the test for each string, which becomes the test's argument. The strings take turns at the two pools. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface EachOf {
        String[] value();
    }

    final class Invocations implements TestTemplateInvocationContextProvider {
        @Override
        public boolean supportsTestTemplate(ExtensionContext context) {
            return true;
        }

        @Override
        public boolean mayReturnZeroTestTemplateInvocationContexts(ExtensionContext context) {
            return true;
        }

        @Override
        public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
            Method test = context.getRequiredTestMethod();
            On on = AnnotationSupport.findAnnotation(test, On.class).orElseThrow();
            EachOf each = test.getAnnotation(EachOf.class);
            List<String> arguments = each == null ? List.of("", "") : List.of(each.value());
            return Stream.of(on.value())
                    .filter(Database.selected()::contains)
                    .flatMap(database -> IntStream.range(0, arguments.size())
                            .mapToObj(i -> new Invocation(
                                    database, i % 2 == 0 ? Pool.Kind.HIKARI : Pool.Kind.DBCP, arguments.get(i))));
        }
    }

    record Invocation(Database database, Pool.Kind kind, String argument)
            implements TestTemplateInvocationContext, BeforeEachCallback, ParameterResolver {
        @Override
        public String getDisplayName(int index) {
            return (database + " " + kind + " " + argument).strip();
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return List.of(this);
        }

        @Override
        public void beforeEach(ExtensionContext context) throws SQLException {
            ((DatabaseTest) context.getRequiredTestInstance()).setUp(database, kind);
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == String.class;
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return argument;
        }
    }
}
