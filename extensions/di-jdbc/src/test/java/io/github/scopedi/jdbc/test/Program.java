package io.github.scopedi.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.jdbc.databases.Database;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.sql.DataSource;

/**
 * Random, ordinary JDBC code. A program is generated while it runs on a plain pool, so that it reacts to a failed
 * statement as real code does. It can then be replayed on another {@code DataSource}.
 */
final class Program {
    /** How a program uses its connections. */
    enum Shape {
        /** One connection, which is never closed with undecided work. */
        ONE_CONNECTION,
        /** One connection at a time. */
        SEQUENTIAL,
        /** Up to three connections at a time. No connection touches a row that another connection has locked. */
        INTERLEAVED
    }

    /** The table starts with the rows from 1 to this number. */
    static final int ROWS = 6;

    /** The query that gives each row, with its amount, as one number. */
    static final String CONTENTS = "select id * 10000 + amount from item order by id";

    private static final String FAILED = "SQL state ";

    /** The variables of one of the program's connections during one run. */
    private static final class Variables {
        final Map<String, Savepoint> savepoints = new HashMap<>();
        DataSource source;
        Connection connection;
    }

    private interface Action {
        Object run(Variables variables) throws SQLException;
    }

    private interface Call {
        void run(Connection connection) throws SQLException;
    }

    private record Step(int slot, String text, Action action) {}

    /** What the generator knows about one connection. */
    private static final class Slot {
        final Variables variables = new Variables();
        final Set<Integer> lockedRows = new HashSet<>();
        final List<String> savepoints = new ArrayList<>();
        int index;
        boolean open;
        boolean inBlock;

        /** Whether PostgreSQL refuses further statements until a rollback. */
        boolean aborted;
    }

    private final Random random;
    private final Shape shape;
    private final boolean postgres;
    private final List<Slot> slots = new ArrayList<>();
    private final List<Step> steps = new ArrayList<>();
    private final List<String> results = new ArrayList<>();
    private final Set<String> features = new TreeSet<>();
    private int lastId = ROWS;
    private boolean mayBeDoomed;

    private Program(long seed, Shape shape, Database database) {
        // Neighbouring seeds would give Random nearly the same first numbers.
        this.random = new Random(new SplittableRandom(seed).nextLong());
        this.shape = shape;
        this.postgres = database == Database.POSTGRESQL;
    }

    /** Generates a program, and runs it on the plain pool. */
    static Program generate(long seed, Shape shape, Database database, DataSource plainPool) {
        Program program = new Program(seed, shape, database);
        program.generate(plainPool);
        return program;
    }

    /** Runs the program again, and returns the result of each step. The program catches every {@code SQLException}. */
    List<String> replay(DataSource source) {
        List<Variables> variables =
                Stream.generate(Variables::new).limit(slots.size()).toList();
        variables.forEach(each -> each.source = source);
        return steps.stream().map(step -> run(step, variables.get(step.slot()))).toList();
    }

    /** Returns the result of each step on the plain pool. */
    List<String> results() {
        return results;
    }

    /** Returns the kinds of step that the program contains. */
    Set<String> features() {
        return features;
    }

    /** Returns whether the program does something that is documented to doom a transaction, even on one connection. */
    boolean mayBeDoomed() {
        return mayBeDoomed;
    }

    /** Lists the steps with their results on the plain pool, and with those of a replay where they differ. */
    String describe(List<String> replayed) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < steps.size(); i++) {
            text.append("  c%d: %s -> %s"
                    .formatted(steps.get(i).slot(), steps.get(i).text(), results.get(i)));
            if (i < replayed.size() && !replayed.get(i).equals(results.get(i))) {
                text.append(", but in the request ").append(replayed.get(i));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private void generate(DataSource plainPool) {
        int connections = shape == Shape.INTERLEAVED ? 2 + random.nextInt(2) : 1;
        while (slots.size() < connections) {
            Slot slot = new Slot();
            slot.index = slots.size();
            slot.variables.source = plainPool;
            slots.add(slot);
        }
        Slot slot = slots.get(0);
        for (int remaining = 4 + random.nextInt(30); remaining > 0; remaining--) {
            slot = chance(40) ? pick(slots) : slot;
            nextStep(slot);
        }
        for (Slot each : slots) {
            if (each.inBlock && (shape == Shape.ONE_CONNECTION || chance(70))) {
                endBlock(each);
            }
            if (each.open) {
                close(each);
            }
        }
    }

    private void nextStep(Slot slot) {
        int dice = random.nextInt(100);
        if (!slot.open) {
            add(slot, "getConnection()", variables -> {
                variables.connection = variables.source.getConnection();
                return "ok";
            });
            slot.open = true;
        } else if (slot.aborted && chance(90)) {
            recover(slot);
        } else if (dice < 30) {
            write(slot);
        } else if (dice < 40) {
            read(slot);
        } else if (dice < 45) {
            // On PostgreSQL a failure outside a block dooms the request, and so hides what the rest of the program
            // does.
            if (!postgres || slot.inBlock || chance(15)) {
                failingStatement(slot);
            }
        } else if (dice < 52 && shape != Shape.ONE_CONNECTION) {
            close(slot);
        } else if (slot.inBlock) {
            insideBlock(slot);
        } else {
            outsideBlock(slot);
        }
    }

    private void outsideBlock(Slot slot) {
        if (chance(96)) {
            setAutoCommit(slot, chance(10));
        } else if (chance(50)) {
            mayBeDoomed = true;
            strayCall(slot, "rollback() outside a block", Connection::rollback);
        } else {
            strayCall(slot, "commit() outside a block", Connection::commit);
        }
    }

    /** The drivers differ in whether such a call throws, so the program ignores the outcome. */
    private void strayCall(Slot slot, String text, Call call) {
        features.add(text);
        add(slot, text, variables -> {
            var unused = catchThrowable(() -> call.run(variables.connection));
            return "ignored";
        });
    }

    private void insideBlock(Slot slot) {
        int dice = random.nextInt(100);
        if (dice < 35) {
            endBlock(slot);
        } else if (dice < 40) {
            setAutoCommit(slot, false);
        } else if (dice < 60 || slot.savepoints.isEmpty()) {
            setSavepoint(slot);
        } else if (dice < 88) {
            rollbackToSavepoint(slot);
        } else {
            releaseSavepoint(slot);
        }
    }

    private void recover(Slot slot) {
        if (!slot.savepoints.isEmpty() && chance(60)) {
            rollbackToSavepoint(slot);
        } else if (shape != Shape.ONE_CONNECTION && chance(20)) {
            close(slot);
        } else {
            rollback(slot);
        }
    }

    private void endBlock(Slot slot) {
        if (chance(slot.aborted ? 90 : 40)) {
            rollback(slot);
            return;
        }
        mayBeDoomed |= slot.aborted;
        if (chance(30)) {
            setAutoCommit(slot, true);
        } else {
            call(slot, "commit()", Connection::commit);
        }
        transactionEnded(slot);
    }

    private void rollback(Slot slot) {
        call(slot, "rollback()", Connection::rollback);
        transactionEnded(slot);
    }

    private void setAutoCommit(Slot slot, boolean on) {
        call(slot, "setAutoCommit(" + on + ")", connection -> connection.setAutoCommit(on));
        slot.inBlock = !on;
    }

    private void close(Slot slot) {
        call(slot, slot.lockedRows.isEmpty() ? "close()" : "close() with undecided work", Connection::close);
        transactionEnded(slot);
        slot.open = false;
        slot.inBlock = false;
    }

    private static void transactionEnded(Slot slot) {
        slot.lockedRows.clear();
        slot.savepoints.clear();
        slot.aborted = false;
    }

    /** Savepoints are named by their depth, so that different connections use the same names. */
    private void setSavepoint(Slot slot) {
        String name = pick(List.of("unnamed", "named", "named", "sql")) + slot.savepoints.size();
        boolean set = name.startsWith("sql")
                ? statement(slot, "savepoint " + name)
                : add(slot, "setSavepoint " + name, variables -> {
                    Connection connection = variables.connection;
                    variables.savepoints.put(
                            name, name.startsWith("named") ? connection.setSavepoint(name) : connection.setSavepoint());
                    return "ok";
                });
        if (set) {
            slot.savepoints.add(name);
        }
    }

    private void rollbackToSavepoint(Slot slot) {
        features.add("rollback to a savepoint");
        int depth = random.nextInt(slot.savepoints.size());
        String name = slot.savepoints.get(depth);
        if (name.startsWith("sql")) {
            statement(slot, "rollback to savepoint " + name);
        } else {
            useSavepoint(slot, name, true);
        }
        slot.savepoints.subList(depth + 1, slot.savepoints.size()).clear();
        slot.aborted = false;
    }

    /** H2 has no SQL that releases a savepoint, so the program skips this step for a savepoint that it set in SQL. */
    private void releaseSavepoint(Slot slot) {
        int depth = random.nextInt(slot.savepoints.size());
        String name = slot.savepoints.get(depth);
        if (!name.startsWith("sql") && !slot.aborted) {
            features.add("release of a savepoint");
            useSavepoint(slot, name, false);
            slot.savepoints.subList(depth, slot.savepoints.size()).clear();
        }
    }

    private void useSavepoint(Slot slot, String name, boolean rollback) {
        add(slot, (rollback ? "rollback " : "releaseSavepoint ") + name, variables -> {
            Savepoint savepoint = variables.savepoints.get(name);
            if (savepoint == null) {
                return "the savepoint was never set";
            } else if (rollback) {
                variables.connection.rollback(savepoint);
            } else {
                variables.connection.releaseSavepoint(savepoint);
            }
            return "ok";
        });
    }

    private void write(Slot slot) {
        boolean insert = chance(45);
        int row = insert ? ++lastId : 1 + random.nextInt(lastId);
        if (slots.stream().anyMatch(other -> other != slot && other.lockedRows.contains(row))) {
            return;
        }
        if (slot.inBlock) {
            slot.lockedRows.add(row);
        }
        if (insert) {
            statement(slot, "insert into item (id) values (" + row + ")");
        } else if (chance(25)) {
            statement(slot, "delete from item where id = " + row);
        } else {
            // The result depends on the order of the updates, and on each one of them.
            statement(
                    slot,
                    "update item set amount = mod(amount * 31 + %d, 9973) where id = %d".formatted(steps.size(), row));
        }
    }

    private void read(Slot slot) {
        add(slot, "read", variables -> Database.numbers(variables.connection, CONTENTS));
    }

    private void failingStatement(Slot slot) {
        features.add("failing statement");
        lastId += 2;
        statement(
                slot,
                pick(List.of(
                        "insert into item (id) values (null)",
                        "insert into item (id, amount) values (%d, 0), (%d, null)".formatted(-lastId, 1 - lastId),
                        "select * from missing")));
    }

    private boolean statement(Slot slot, String sql) {
        boolean prepared = chance(50);
        return add(slot, (prepared ? "prepared " : "") + sql, variables -> {
            Connection connection = variables.connection;
            try (Statement statement = prepared ? connection.prepareStatement(sql) : connection.createStatement()) {
                boolean query = prepared ? ((PreparedStatement) statement).execute() : statement.execute(sql);
                return query ? "rows" : statement.getUpdateCount();
            }
        });
    }

    private void call(Slot slot, String text, Call call) {
        features.add(text);
        add(slot, text, variables -> {
            call.run(variables.connection);
            return "ok";
        });
    }

    /** Appends a step, runs it on the plain pool, and returns whether it succeeded. */
    private boolean add(Slot slot, String text, Action action) {
        Step step = new Step(slot.index, text, action);
        String result = run(step, slot.variables);
        steps.add(step);
        results.add(result);
        if (!result.startsWith(FAILED)) {
            return true;
        }
        assertThat(result)
                .as("the plain pool's result of the last step of%n%s", describe(List.of()))
                .matches(FAILED + "(23|25|42).*");
        slot.aborted = postgres && slot.inBlock;
        mayBeDoomed |= postgres && !slot.inBlock;
        return false;
    }

    private static String run(Step step, Variables variables) {
        try {
            return String.valueOf(step.action().run(variables));
        } catch (SQLException e) {
            return FAILED + e.getSQLState();
        }
    }

    private boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
