package io.github.scopedi.servlet.site;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Participant;
import io.github.scopedi.spi.Tags;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A request's transaction on a table in memory. It takes part in every commit, as a connection of di-jdbc does. */
public final class Rows implements Participant {
    /** A row that makes the commit fail, like one that violates a deferred constraint. */
    public static final String BAD = "bad";

    /** The rows that have been committed. */
    public record Table(List<String> rows) {}

    /** Defines the table, and a transaction for each request. */
    public static final class Module implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(
                    Def.of(Table.class, deps -> new Table(new CopyOnWriteArrayList<>())),
                    Def.of(Rows.class, deps -> {
                                Rows rows = new Rows(deps.get(Table.class));
                                Containers.enlist(deps, rows);
                                return rows;
                            })
                            .in(Scope.REQUEST)
                            .tagged(Tags.PARTICIPANT));
        }
    }

    private final Table table;
    private final List<String> pending = new CopyOnWriteArrayList<>();
    private volatile Runnable beforeCommit = () -> {};
    private volatile boolean committed;
    private volatile Thread endedBy;

    private Rows(Table table) {
        this.table = table;
    }

    public synchronized Rows write(String row) {
        requireNotEnded();
        pending.add(row);
        return this;
    }

    public synchronized List<String> read() {
        requireNotEnded();
        return new ArrayList<>(table.rows());
    }

    private void requireNotEnded() {
        if (hasEnded()) {
            throw new IllegalStateException("The transaction has ended.");
        }
    }

    /** Sets what runs at the start of each commit that has rows. */
    public void beforeCommit(Runnable action) {
        beforeCommit = action;
    }

    public boolean hasEnded() {
        return endedBy != null;
    }

    public Thread endedBy() {
        return endedBy;
    }

    @Override
    public boolean hasUncommittedWork() {
        return !pending.isEmpty();
    }

    @Override
    public boolean hasCommittedWork() {
        return committed;
    }

    @Override
    public void prepare() throws SQLException {
        if (hasEnded() && hasUncommittedWork()) {
            throw new SQLException("discarded");
        }
    }

    @Override
    public void commit(boolean last) throws SQLException {
        if (hasUncommittedWork()) {
            beforeCommit.run();
        }
        synchronized (this) {
            prepare();
            if (pending.contains(BAD)) {
                throw new SQLException("refused");
            }
            committed |= table.rows().addAll(pending);
            pending.clear();
            if (last) {
                end();
            }
        }
    }

    @Override
    public void markRollbackOnly() {
        pending.clear();
    }

    @Override
    public synchronized void end() {
        if (!hasEnded()) {
            endedBy = Thread.currentThread();
        }
    }

    @Override
    public String toString() {
        return "Rows";
    }
}
