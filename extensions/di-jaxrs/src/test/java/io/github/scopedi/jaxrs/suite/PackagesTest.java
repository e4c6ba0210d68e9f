package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.DIModule;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.library.api.Books;
import io.github.scopedi.jaxrs.library.api.admin.Admin;
import io.github.scopedi.registry.TypeRegistry;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code Rest.module} takes the resources and providers of a package. */
class PackagesTest {
    private static final TypeRegistry REGISTRY =
            TypeRegistry.of(Stream.concat(Stream.of(Books.class.getNestMembers()), Stream.of(Admin.class))
                    .toArray(Class<?>[]::new));

    private static void assertServesThePackage(DIModule module) throws Exception {
        try (RestSite site = RestSite.of(module)) {
            assertThat(site.get("/books")).isEqualTo("200 books [login]");
            assertThat(site.get("/books/first")).isEqualTo("200 book [login]");
            assertThat(site.get("/admin")).isEqualTo("200 admin true");
            assertThat(site.get("/remote")).startsWith("404");
        }
    }

    @Test
    void aRegistryGivesTheClassesThatAScanWouldFind() throws Exception {
        assertServesThePackage(Rest.module(REGISTRY));
    }

    @Test
    void onlyTheNamedPackagesAreTaken() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(REGISTRY, "io.github.scopedi.jaxrs.library.api.admin"))) {
            assertThat(site.get("/admin")).isEqualTo("200 admin false");
            assertThat(site.get("/books")).startsWith("404");
        }
    }

    @Test
    void jerseyScansThePackagesOfARegistryThatListsNoClasses() throws Exception {
        TypeRegistry unlisted = TypeRegistry.ofPackages("io.github.scopedi.jaxrs.library");
        if (PackagesTest.class.getResource("/org/glassfish/jersey/server/ResourceConfig.class") != null) {
            assertServesThePackage(Rest.module(unlisted));
            assertThatThrownBy(() -> Rest.module(TypeRegistry.ofPackages(
                            "io.github.scopedi.jaxrs.library", "io.github.scopedi.jaxrs.libary")))
                    .hasMessageContaining(
                            "no public class with @Path or @Provider in the package io.github.scopedi.jaxrs.libary");
        } else {
            assertThatThrownBy(() -> Rest.module(unlisted)).hasMessageContainingAll("cannot scan", "@GenerateRegistry");
        }
    }

    @Test
    void aPackageWithoutResourcesIsAnError() {
        assertThatThrownBy(() ->
                        Rest.module(REGISTRY, "io.github.scopedi.jaxrs.library.api", "io.github.scopedi.jaxrs.lib"))
                .hasMessageContaining("in the package io.github.scopedi.jaxrs.lib.");
        assertThatThrownBy(() -> Rest.module(TypeRegistry.of(String.class))).hasMessageContaining("in the registry");
    }

    @Test
    void aClassThatCannotBeLoadedIsAnErrorOnlyIfItIsAResourceOrAProvider() throws Exception {
        LinkageError missing = new NoClassDefFoundError("org/vendor/Base");
        TypeRegistry admin = TypeRegistry.of(Admin.class);
        assertThatThrownBy(() -> Rest.module(admin.withUnloadable(Map.of(Books.Login.class.getName(), missing))))
                .hasMessageContainingAll("Books$Login cannot be loaded", "org/vendor/Base");
        try (RestSite site =
                RestSite.of(Rest.module(admin.withUnloadable(Map.of(Books.Unmarked.class.getName(), missing))))) {
            assertThat(site.get("/admin")).startsWith("200");
        }
    }
}
