package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.ParameterException;

class OptionsTest {
    private static final Map<String, String> ENVIRONMENT = Map.of(
            "PORT", " 81 ",
            "BIND_HOST", "::1",
            "JDBC_URL", "jdbc:h2:mem:${a}",
            "JDBC_USER", "ann",
            "POOL_SIZE", "3",
            "JDBC_PASSWORD", " $$ecret ");

    @Test
    void takesTheDefaultsWhereVariablesAreUnsetOrEmpty() {
        assertThat(settings(Options.parse(Map.of("PORT", "", "BIND_HOST", " "))))
                .containsExactly(8080, "127.0.0.1", "jdbc:h2:mem:ledger;DB_CLOSE_DELAY=-1", null, 10, null);
    }

    @Test
    void readsTheEnvironment() {
        assertThat(settings(Options.parse(ENVIRONMENT)))
                .containsExactly(81, "::1", "jdbc:h2:mem:${a}", "ann", 3, " $$ecret ");
    }

    @Test
    void prefersAnOptionToItsVariable() {
        String line = "--port 82 --host localhost --jdbc-url jdbc:h2:mem:b --jdbc-user @bob --pool-size=4";

        assertThat(settings(Options.parse(ENVIRONMENT, line.split(" "))))
                .containsExactly(82, "localhost", "jdbc:h2:mem:b", "@bob", 4, " $$ecret ");
    }

    @ParameterizedTest
    @CsvSource({
        "--port=-1, --port (PORT) must be from 0 to 65535",
        "--port=65536, --port (PORT) must be from 0 to 65535",
        "--port=http, --port",
        "--port, --port",
        "--host=, --host (BIND_HOST) must not be blank",
        "--allowed-hosts=https://a.example, --allowed-hosts (ALLOWED_HOSTS) must look like",
        "--allowed-hosts=*, --allowed-hosts (ALLOWED_HOSTS) must look like",
        "--pool-size=0, --pool-size (POOL_SIZE) must be at least 1",
        "--jdbc-url=postgres://127.0.0.1/ledger, --jdbc-url (JDBC_URL) must look like",
        "--jdbc-url=jdbc:sqlite:ledger, --jdbc-url (JDBC_URL) must look like",
        "--jdbc-password=x, Unknown option"
    })
    void namesABadOption(String argument, String message) {
        assertThatThrownBy(() -> Options.parse(Map.of(), argument))
                .isInstanceOf(ParameterException.class)
                .hasMessageContaining(message);
    }

    @Test
    void addsUpAllowedHostsInThePlaceOfTheVariable() {
        Options options = Options.parse(Map.of("ALLOWED_HOSTS", "x"), "--allowed-hosts=a,b", "--allowed-hosts", "c");

        assertThat(options.allowedHosts).containsExactly("a", "b", "c");
    }

    @Test
    void namesABadVariable() {
        assertThatThrownBy(() -> Options.parse(Map.of("POOL_SIZE", "many")))
                .isInstanceOf(ParameterException.class)
                .hasMessageContainingAll("POOL_SIZE", "'many'");
    }

    private static List<Object> settings(Options o) {
        return Arrays.asList(o.port, o.host, o.jdbcUrl, o.jdbcUser, o.poolSize, o.jdbcPassword);
    }
}
