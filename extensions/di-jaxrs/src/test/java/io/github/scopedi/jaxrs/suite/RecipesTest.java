package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.recipes.CommitFilter;
import io.github.scopedi.jaxrs.recipes.FailedCommitMapper;
import io.github.scopedi.jaxrs.recipes.InvoicesResource;
import io.github.scopedi.jaxrs.recipes.InvoicesResource.Invoices;
import io.github.scopedi.jdbc.JdbcModule;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.container.Suspended;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recipes of the manual's page on JAX-RS work. */
class RecipesTest {
    private static final Scope TENANT = new Scope("tenant");

    /** Keeps its rows back until the commit, as an ORM does. */
    public record Names(Connection connection, List<String> added) {
        void flush() throws SQLException {
            try (PreparedStatement insert = connection.prepareStatement("insert into names values (?)")) {
                for (String name : added) {
                    insert.setString(1, name);
                    insert.executeUpdate();
                }
            }
        }
    }

    @Path("names")
    public record NamesResource(Names names, ExecutorService executor) {
        @GET
        @Path("now")
        public String add(@QueryParam("name") List<String> added) {
            names.added().addAll(added);
            return "added";
        }

        @GET
        @Path("later")
        public void addLater(@QueryParam("name") List<String> added, @Suspended AsyncResponse response) {
            executor.execute(() -> response.resume(add(added)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"now", "later"})
    void aViolatedConstraintAtTheCommitIsAConflictAndStoresNothing(String way) throws Exception {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:names");
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement();
                RestSite site = RestSite.of(
                        Rest.module(NamesResource.class, CommitFilter.class, FailedCommitMapper.class),
                        JdbcModule.create(),
                        binder -> binder.add(
                                Def.value(DataSource.class, database),
                                Def.of(Names.class, deps -> new Names(deps.get(Connection.class), new ArrayList<>()))
                                        .in(Scope.REQUEST)
                                        .onSuccess(Names::flush)))) {
            statement.execute("create table names (name varchar(5) primary key)");

            assertThat(site.get("/names/" + way + "?name=ann")).isEqualTo("200 added");
            assertThat(site.get("/names/" + way + "?name=bob&name=ann")).startsWith("409");
            assertThat(site.get("/names/" + way + "?name=cy&name=much-too-long"))
                    .startsWith("500");
            site.awaitIdle();
            assertThat(statement.executeUpdate("delete from names")).isOne();
        }
    }

    public static class Login implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            request.setProperty("tenant", request.getHeaderString("Token"));
        }
    }

    @PreMatching
    public static final class EarlyLogin extends Login {}

    @Path("field")
    public record TenantInField(Invoices invoices) {
        @GET
        public String tenant() {
            return invoices.tenant();
        }
    }

    @Test
    void onlyAProviderOrAPreMatchingLoginGivesAResourceTheUsersTenant() throws Exception {
        DIModule tenants = binder -> binder.install(Rest.module(InvoicesResource.class, TenantInField.class))
                .add(Def.supplied(Invoices.class).in(TENANT))
                .lazyScope(TENANT, deps -> {
                    String name =
                            Objects.toString(deps.get(HttpServletRequest.class).getAttribute("tenant"), "guest");
                    return deps.container().open(TENANT, tenant -> tenant.supply(Invoices.class, new Invoices(name)));
                });
        try (RestSite site = RestSite.of(tenants, Rest.module(Login.class))) {
            assertThat(site.get("/invoices", "Token", "acme")).isEqualTo("200 acme");
            assertThat(site.get("/field", "Token", "acme")).isEqualTo("200 guest");
        }
        try (RestSite site = RestSite.of(tenants, Rest.module(EarlyLogin.class))) {
            assertThat(site.get("/field", "Token", "acme")).isEqualTo("200 acme");
        }
    }
}
