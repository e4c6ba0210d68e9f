/**
 * A small ledger in which no handler opens, commits or closes a connection. Begin with {@code DatabaseModule},
 * {@code LedgerModule} and {@code TransferServlet}.
 */
@NullMarked
package io.github.scopedi.example;

import org.jspecify.annotations.NullMarked;
