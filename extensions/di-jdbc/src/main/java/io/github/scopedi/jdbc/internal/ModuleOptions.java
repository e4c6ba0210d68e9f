package io.github.scopedi.jdbc.internal;

import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.jdbc.JdbcModule;
import java.sql.Connection;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * What the application has chosen for one {@link JdbcModule}.
 *
 * @param isolation the isolation level, or {@code TRANSACTION_NONE} for the pool's level
 */
public record ModuleOptions(
        Ref<? extends DataSource> pool,
        @Nullable String name,
        boolean hasJoiningDataSource,
        boolean readOnly,
        int isolation,
        List<JdbcModule.Begin> onBegin) {
    static final Key<DataSource> UNNAMED_DATA_SOURCE = Key.of(DataSource.class);

    public static final ModuleOptions DEFAULT =
            new ModuleOptions(UNNAMED_DATA_SOURCE, null, false, false, Connection.TRANSACTION_NONE, List.of());

    public ModuleOptions withPool(Ref<? extends DataSource> source) {
        return new ModuleOptions(source, name, hasJoiningDataSource, readOnly, isolation, onBegin);
    }

    public ModuleOptions withName(String connectionName) {
        return new ModuleOptions(pool, connectionName, hasJoiningDataSource, readOnly, isolation, onBegin);
    }

    public ModuleOptions withJoiningDataSource() {
        if (usesUnnamedDataSource()) {
            throw new IllegalStateException(Messages.POOL_NEEDS_A_NAME);
        }
        return new ModuleOptions(pool, name, true, readOnly, isolation, onBegin);
    }

    public ModuleOptions withReadOnly() {
        return new ModuleOptions(pool, name, hasJoiningDataSource, true, isolation, onBegin);
    }

    public ModuleOptions withIsolation(int level) {
        if (!isIsolationLevel(level)) {
            throw new IllegalArgumentException(Messages.noIsolationLevel(level));
        }
        return new ModuleOptions(pool, name, hasJoiningDataSource, readOnly, level, onBegin);
    }

    public ModuleOptions withOnBegin(List<JdbcModule.Begin> actions) {
        return new ModuleOptions(pool, name, hasJoiningDataSource, readOnly, isolation, List.copyOf(actions));
    }

    boolean usesUnnamedDataSource() {
        return UNNAMED_DATA_SOURCE.equals(pool);
    }

    Key<Connection> connectionKey() {
        Key<Connection> unnamed = Key.of(Connection.class);
        return name == null ? unnamed : unnamed.named(name);
    }

    /** Returns the name under which a borrowed connection is reported to the container's listeners. */
    String connectionName() {
        return name == null ? "Connection" : name;
    }

    static boolean isIsolationLevel(int level) {
        return level == Connection.TRANSACTION_READ_UNCOMMITTED
                || level == Connection.TRANSACTION_READ_COMMITTED
                || level == Connection.TRANSACTION_REPEATABLE_READ
                || level == Connection.TRANSACTION_SERIALIZABLE;
    }
}
