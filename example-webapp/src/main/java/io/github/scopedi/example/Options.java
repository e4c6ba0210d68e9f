package io.github.scopedi.example;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The settings. The label of each option is the environment variable that stands in for it. */
@Command(
        name = "java -jar example-webapp.jar",
        description = "Serves a small ledger. It has no login.",
        footer = "%nEach option also comes from the environment variable shown beside it."
                + "%nThe database password comes only from JDBC_PASSWORD.",
        abbreviateSynopsis = true,
        sortOptions = false,
        usageHelpWidth = 100)
final class Options {
    @Option(names = "--port", paramLabel = "PORT", description = "The port; 0 picks a free one. Default: 8080.")
    int port = 8080;

    @Option(names = "--host", paramLabel = "BIND_HOST", description = "The address to listen on. Default: 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(
            names = "--allowed-hosts",
            paramLabel = "ALLOWED_HOSTS",
            split = ",",
            hideParamSyntax = true,
            description = "More host names to serve on loopback, such as a proxy's, with commas between them.")
    List<String> allowedHosts = new ArrayList<>();

    @Option(
            names = "--jdbc-url",
            paramLabel = "JDBC_URL",
            description = "An H2, PostgreSQL, MariaDB or MySQL database. Default: H2 in memory.")
    String jdbcUrl = "jdbc:h2:mem:ledger;DB_CLOSE_DELAY=-1";

    @Option(names = "--jdbc-user", paramLabel = "JDBC_USER", description = "The database user.")
    @Nullable
    String jdbcUser;

    @Option(names = "--pool-size", paramLabel = "POOL_SIZE", description = "Connections in the pool. Default: 10.")
    int poolSize = 10;

    @Option(names = "--help", usageHelp = true, description = "Shows this text.")
    boolean help;

    /** The time in which a request's body must arrive. */
    int uploadSeconds = 20;

    @Nullable
    String jdbcPassword;

    /** Reads and checks the settings, or throws a {@link ParameterException}. An empty variable counts as unset. */
    static Options parse(Map<String, String> environment, String... args) {
        Options options = new Options();
        CommandLine parser = new CommandLine(options)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setDefaultValueProvider(option -> {
                    String value =
                            environment.getOrDefault(option.paramLabel(), "").strip();
                    return value.isEmpty() ? null : value;
                });
        try {
            parser.parseArgs(args);
        } catch (ParameterException e) {
            if (e.getArgSpec() == null || e.getValue() == null) {
                throw e;
            }
            String variable = e.getArgSpec().paramLabel();
            throw new ParameterException(parser, e.getMessage() + "; check the option and " + variable, e);
        }
        options.jdbcPassword = environment.get("JDBC_PASSWORD");
        // MariaDB's driver also speaks to MySQL, but only under its own scheme.
        options.jdbcUrl = options.jdbcUrl.replaceFirst("^jdbc:mysql:", "jdbc:mariadb:");
        if (!options.help) {
            options.check(parser);
        }
        return options;
    }

    Dialect dialect() {
        return Dialect.of(jdbcUrl).orElseThrow();
    }

    private void check(CommandLine parser) {
        if (port < 0 || port > 65_535) {
            throw new ParameterException(parser, "--port (PORT) must be from 0 to 65535, not " + port);
        }
        if (host.isBlank()) {
            throw new ParameterException(parser, "--host (BIND_HOST) must not be blank");
        }
        if (!allowedHosts.stream().allMatch(name -> name.strip().matches("[\\w.:\\[\\]-]*"))) {
            throw new ParameterException(parser, "--allowed-hosts (ALLOWED_HOSTS) must look like a.example,b.example");
        }
        if (poolSize < 1) {
            throw new ParameterException(parser, "--pool-size (POOL_SIZE) must be at least 1, not " + poolSize);
        }
        if (Dialect.of(jdbcUrl).isEmpty()) {
            // The URL is not repeated: it may hold a password.
            throw new ParameterException(
                    parser,
                    "--jdbc-url (JDBC_URL) must look like jdbc:postgresql://host/name,"
                            + " jdbc:mariadb://host/name or jdbc:h2:./file");
        }
    }
}
