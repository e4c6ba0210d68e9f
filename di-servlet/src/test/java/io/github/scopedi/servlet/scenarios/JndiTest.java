package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.TomcatServer;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.tomcat.util.descriptor.web.ContextResourceLink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code DI.jndi} on Tomcat's own JNDI. */
@ParameterizedClass(name = "{0}", allowZeroInvocations = true)
@MethodSource("tomcats")
class JndiTest extends OnOwnServer {
    private static final String LIMIT = "<env-entry><env-entry-name>limits/a:b</env-entry-name>"
            + "<env-entry-type>java.lang.Integer</env-entry-type><env-entry-value>7</env-entry-value></env-entry>";

    private final HikariDataSource pool = new HikariDataSource();

    static Stream<Arguments> tomcats() {
        return Engine.available().filter(Engine::isTomcat).map(engine -> Arguments.of(engine, Registration.NONE));
    }

    /** Builds a container while the server starts an application, and gives the container to the checks. */
    private void deploy(Def<?> definition, Consumer<Container> checks) throws Exception {
        TomcatServer tomcat = (TomcatServer) server;
        tomcat.bindGlobally("jdbc/shop", pool);
        tomcat.configureContexts(context -> {
            ContextResourceLink link = new ContextResourceLink();
            link.setName("jdbc/shop");
            link.setGlobal("jdbc/shop");
            link.setType(DataSource.class.getName());
            context.getNamingResources().addResourceLink(link);
        });
        new Setup(registration)
                .xml(LIMIT)
                .then(context ->
                        checks.accept(Container.builder().add(definition).build()))
                .deployOn(server);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc/shop", "java:comp/env/jdbc/shop"})
    void theServersPoolIsInTheApplicationsScopeAndIsNeverClosed(String name) throws Exception {
        Def<DataSource> definition = DI.jndi(DataSource.class, name);

        deploy(definition, app -> {
            try (app;
                    Container request = app.subContainer()) {
                assertThat(request.get(DataSource.class)).isSameAs(pool);
                assertThat(app.graph().scopeOf(definition)).contains(Scope.APP);
            }
        });

        assertThat(pool.isClosed()).isFalse();
    }

    @Test
    void aPrimitiveIsFoundUnderANameThatHasAColonAfterItsSlash() throws Exception {
        deploy(
                DI.jndi(int.class, "limits/a:b"),
                app -> assertThat(app.get(int.class)).isEqualTo(7));
    }

    @Test
    void aNameThatIsNotBoundStopsTheStart() {
        assertThatThrownBy(() -> deploy(DI.jndi(DataSource.class, "jdbc/shpo"), app -> {}))
                .hasStackTraceContaining("nothing is bound to the JNDI name \"java:comp/env/jdbc/shpo\"");
    }

    @Test
    void anObjectOfAnotherTypeStopsTheStart() {
        assertThatThrownBy(() -> deploy(DI.jndi(DataSource.class, "limits/a:b"), app -> {}))
                .hasStackTraceContaining("is bound to a java.lang.Integer, which is not a javax.sql.DataSource");
    }

    @Test
    void aBlankNameAndAUrlOfAnotherSchemeAreRefusedBeforeAnyLookup() {
        for (String name : new String[] {"", " ", "ldap://secret", "rmi:secret", " java:comp/env/x", "javas:secret"}) {
            assertThatThrownBy(() -> DI.jndi(DataSource.class, name))
                    .isInstanceOf(DIException.class)
                    .hasMessageStartingWith("INVALID")
                    .hasMessageNotContaining("secret");
        }
    }
}
