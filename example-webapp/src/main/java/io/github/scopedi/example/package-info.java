/**
 * A small ledger in which no handler opens or closes a connection. Read {@code DatabaseModule} for the definitions,
 * {@code LedgerApi} for the handlers, and {@code LedgerServer} for how they meet the engine.
 */
@NullMarked
package io.github.scopedi.example;

import org.jspecify.annotations.NullMarked;
