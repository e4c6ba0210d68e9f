package io.github.scopedi.example;

import jakarta.inject.Inject;
import java.sql.SQLException;
import java.util.List;

/**
 * The rules of the ledger. A change is committed before it is returned. Nothing here rolls back: after a failure, the
 * request's connection does that as it is closed.
 */
final class LedgerService {
    private final AccountRepository accounts;
    private final TransferRepository transfers;
    private final Sql sql;

    @Inject
    LedgerService(AccountRepository accounts, TransferRepository transfers, Sql sql) {
        this.accounts = accounts;
        this.transfers = transfers;
        this.sql = sql;
    }

    Account open(String name, long balance) throws SQLException {
        Account account = accounts.add(name, balance);
        sql.commit();
        return account;
    }

    Transfer transfer(long from, long to, long amount) throws SQLException {
        // Everybody locks the lower id first, so transfers that cross cannot deadlock.
        Account lower = accounts.lock(Math.min(from, to));
        Account higher = accounts.lock(Math.max(from, to));
        Account payer = from < to ? lower : higher;
        Account payee = from < to ? higher : lower;
        if (payer.balance() < amount) {
            throw new Problem(409, "Account " + from + " does not have enough money.");
        }
        if (payee.balance() > Long.MAX_VALUE - amount) {
            throw new Problem(400, "\"amount\" would overflow the balance of account " + to + ".");
        }
        accounts.addToBalance(from, -amount);
        accounts.addToBalance(to, amount);
        Transfer transfer = transfers.add(from, to, amount);
        sql.commit();
        return transfer;
    }

    List<Transfer> statement(long account, Paging paging) throws SQLException {
        return transfers.list(accounts.get(account).id(), paging);
    }
}
