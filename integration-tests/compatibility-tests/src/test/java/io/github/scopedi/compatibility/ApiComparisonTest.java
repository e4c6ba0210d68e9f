package io.github.scopedi.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.compatibility.ApiComparison.Library;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shows which changes the comparison rejects and which it allows, on libraries of one class. */
class ApiComparisonTest {
    private static final String API = "io.github.scopedi";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class A { public void m() {} }            | class A {}                                     | METHOD_REMOVED
            class A { protected void m() {} }         | class A {}                                     | METHOD_REMOVED
            class A { public void m() {} }            | class A { void m() {} }                        | METHOD_LESS_ACCESSIBLE
            class A { public void m() {} }            | class A { public void m() throws Exception {} } | METHOD_NOW_THROWS_CHECKED_EXCEPTION
            class A {}                                | class B {}                                     | CLASS_REMOVED
            class A {}                                | final class A {}                               | CLASS_NOW_NOT_EXTENDABLE
            class A {}                                | class A { public A(int i) {} }                 | CONSTRUCTOR_REMOVED
            class A implements Cloneable {}           | class A {}                                     | INTERFACE_REMOVED
            class A extends Exception {}              | class A {}                                     | SUPERCLASS_REMOVED
            class A<T> {}                             | class A<T extends Number> {}                   | CLASS_GENERIC_TEMPLATE_CHANGED
            enum A { ONE, TWO }                       | enum A { ONE }                                 | FIELD_REMOVED
            interface A { int N = 1; }                | interface A { int N = 2; }                     | CONSTANT_VALUE_CHANGED
            interface A { int m(); }                  | interface A { long m(); }                      | METHOD_RETURN_TYPE_CHANGED
            interface A { Class<String> m(); }        | interface A { Class<Long> m(); }               | METHOD_RETURN_TYPE_GENERICS_CHANGED
            interface A { void m(Class<String> c); }  | interface A { void m(Class<Long> c); }         | METHOD_PARAMETER_GENERICS_CHANGED
            interface A {}                            | interface A { void m(); }                      | METHOD_ADDED_TO_INTERFACE
            interface A {}                            | interface A extends Runnable {}                | METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE
            @interface A {}                           | @interface A { int n(); }                      | METHOD_ABSTRACT_ADDED_TO_CLASS
            interface A { interface B {} }            | interface A {}                                 | CLASS_REMOVED
            interface Container { void m(); }         | interface Container {}                         | METHOD_REMOVED
            """)
    void aBinaryOrSourceBreakIsReported(String released, String current, String change) throws IOException {
        assertThat(breaks(API, released, current)).anyMatch(line -> line.endsWith(": " + change));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class A {}                                | class A { public void m() {} }
            class A { void m() {} }                   | class A {}
            class A { static final int N = 1; }       | class A { static final int N = 2; }
            enum A { ONE }                            | enum A { ONE, TWO }
            interface A {}                            | interface A { default void m() {} }
            @interface A {}                           | @interface A { int n() default 1; }
            class A { interface B { class C {} } }    | class A {}
            """)
    void anAdditionOrAHiddenChangeIsAllowed(String released, String current) throws IOException {
        assertThat(breaks(API, released, current)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Binder", "Container", "Def", "DependencyGraph", "Resolver"})
    void anInterfaceThatUsersDoNotImplementMayGainMethods(String name) throws IOException {
        assertThat(breaks(API, "interface " + name + " {}", "interface " + name + " extends Runnable { void m(); }"))
                .isEmpty();
    }

    @Test
    void anInternalPackageMayChangeFreely() throws IOException {
        assertThat(breaks(API + ".internal", "class A {}", "class B {}")).isEmpty();
    }

    private List<String> breaks(String inPackage, String released, String current) throws IOException {
        return new ApiComparison(build("released", inPackage, released), build("current", inPackage, current)).breaks();
    }

    private Library build(String name, String inPackage, String declaration) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(name));
        String className = declaration.replaceAll(".*?(?:class|interface|enum) (\\w+).*", "$1");
        Path source = classes.resolve(className + ".java");
        Files.writeString(source, "package " + inPackage + "; public " + declaration);
        Path jar = folder.resolve(name + ".jar");
        run("javac", "--release", "17", "-proc:none", "-d", classes.toString(), source.toString());
        run("jar", "--create", "--file", jar.toString(), "-C", classes.toString(), "io");
        return new Library(jar, List.of(jar));
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .as("the exit code of %s", tool)
                .isZero();
    }
}
