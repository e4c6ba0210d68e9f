package io.github.scopedi.example;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The tests that every database must pass. After each one, nothing may be left borrowed or open. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ApiSuite
        implements AccountCases, TransferCases, IdempotencyCases, RefusalCases, PoolCases, WaitCases, LoadCases {
    private Database database;
    private LedgerServer server;

    abstract Database startDatabase(Path directory) throws Exception;

    abstract void stopDatabase() throws Exception;

    @BeforeAll
    void start(@TempDir Path directory) throws Exception {
        database = startDatabase(directory);
        server = startNode(database, POOL_SIZE);
    }

    @AfterEach
    void leavesNothingBorrowed() {
        client().awaitNothingBorrowed();
    }

    @AfterAll
    void stop() throws Exception {
        if (server != null) {
            server.close();
        }
        if (database != null) {
            stopDatabase();
        }
    }

    @Override
    public Client client() {
        return new Client(server.uri());
    }

    @Override
    public Database database() {
        return database;
    }

    static LedgerServer startNode(Database database, int poolSize) throws IOException {
        return startNode(Options.parse(database.environment(), "--port=0", "--pool-size=" + poolSize));
    }

    /** Starts a node in this process. The node's stop does not wait for the idle sockets of the test's clients. */
    static LedgerServer startNode(Options options) throws IOException {
        LedgerServer node = LedgerServer.start(options);
        node.connector.setShutdownIdleTimeout(10);
        return node;
    }
}
