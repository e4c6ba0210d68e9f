package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A few accounts that many clients fight over, and the audit of them afterwards. */
final class Bank {
    private static final int ACCOUNTS = 5;
    private static final long OPENING_BALANCE = 1_000;

    private final List<Long> accounts;
    private final Collection<Transfer> confirmed = new ConcurrentLinkedQueue<>();

    Bank(Client client) {
        accounts = Stream.generate(() -> client.open("Busy", OPENING_BALANCE))
                .limit(ACCOUNTS)
                .toList();
    }

    long account(int turn) {
        return accounts.get(turn % ACCOUNTS);
    }

    /** Neighbouring turns use one pair of accounts in opposite directions, with amounts that often overdraw. */
    String crossingTransfer(int turn) {
        SplittableRandom pair = new SplittableRandom(turn / 2);
        int first = pair.nextInt(ACCOUNTS);
        long one = account(first);
        long other = account(first + pair.nextInt(1, ACCOUNTS));
        long amount = new SplittableRandom(-turn).nextLong(1, 600);
        return turn % 2 == 0 ? Client.transferJson(one, other, amount) : Client.transferJson(other, one, amount);
    }

    void record(int status, String answer) {
        if (status == 201) {
            confirmed.add(Json.MAPPER.readValue(answer, Transfer.class));
        }
    }

    int confirmed() {
        return confirmed.size();
    }

    /**
     * Checks in the database itself that the money is all there, that no balance is negative, that each is what the
     * stored transfers make it, and that each confirmed transfer is stored. Returns the number stored.
     */
    int audit(Database database) throws SQLException {
        String ids = accounts.stream().map(String::valueOf).collect(Collectors.joining(",", "(", ")"));
        Map<Long, Long> balances = database.rows("SELECT id, balance FROM accounts WHERE id IN " + ids).stream()
                .collect(Collectors.toMap(row -> row.get(0), row -> row.get(1)));
        assertThat(balances.values()).allMatch(balance -> balance >= 0);
        assertThat(balances.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(ACCOUNTS * OPENING_BALANCE);

        Map<Long, Transfer> stored = new HashMap<>();
        Map<Long, Long> replayed = new HashMap<>();
        accounts.forEach(id -> replayed.put(id, OPENING_BALANCE));
        for (List<Long> row :
                database.rows("SELECT id, from_id, to_id, amount FROM transfers WHERE from_id IN " + ids)) {
            Transfer transfer = new Transfer(row.get(0), row.get(1), row.get(2), row.get(3));
            stored.put(transfer.id(), transfer);
            replayed.merge(transfer.from(), -transfer.amount(), Long::sum);
            replayed.merge(transfer.to(), transfer.amount(), Long::sum);
        }
        assertThat(balances).isEqualTo(replayed);
        assertThat(confirmed.stream().filter(transfer -> !transfer.equals(stored.get(transfer.id()))))
                .as("confirmed, but not stored")
                .isEmpty();
        return stored.size();
    }
}
