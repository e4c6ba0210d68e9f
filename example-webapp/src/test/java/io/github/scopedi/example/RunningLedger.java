package io.github.scopedi.example;

/** What the parts of {@link ApiSuite} test: a node with a pool of four, and its database. */
interface RunningLedger {
    int POOL_SIZE = 4;

    Client client();

    Database database();
}
