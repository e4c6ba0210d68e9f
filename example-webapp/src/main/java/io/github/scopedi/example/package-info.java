/**
 * A small ledger in which no handler opens, commits or closes a connection. Read {@code DatabaseModule} for the
 * definitions, {@code LedgerModule} for the routes, {@code TransferServlet} for a handler, and {@code LedgerServer} for
 * how they meet the engine.
 */
@NullMarked
package io.github.scopedi.example;

import org.jspecify.annotations.NullMarked;
