package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.orders.OrdersResource;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.recipes.DocumentedApplication;
import io.github.scopedi.jdbc.JdbcModule;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Swagger brings JSON providers, so it is on the class path only in runs of its own. */
@EnabledIfSystemProperty(named = "swagger", matches = "true")
class SwaggerTest {
    @Test
    void theRecipeDescribesTheResourcesOfRestModule() throws Exception {
        Container application = RestSite.container(
                Rest.module(OrdersResource.class),
                JdbcModule.create(),
                binder -> binder.add(Def.value(DataSource.class, new JdbcDataSource())));
        try (RestSite site = new RestSite(application, Jaxrs.CURRENT.servlet(DocumentedApplication.class))) {
            assertThat(site.get("/openapi.json")).startsWith("200").contains("/orders/{customer}", "\"item\"");
        }
    }
}
