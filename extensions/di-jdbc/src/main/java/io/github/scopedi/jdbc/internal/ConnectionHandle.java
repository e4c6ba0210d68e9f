package io.github.scopedi.jdbc.internal;

import io.github.scopedi.Container;
import io.github.scopedi.jdbc.spi.SharedTransaction;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.ClientInfoStatus;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Struct;
import java.sql.Wrapper;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@code Connection} as the application sees it. A handle has its own {@link Blocks} and {@link HandleSettings}, and
 * shares the {@link RequestConnection} with the other handles of its request.
 */
final class ConnectionHandle implements Connection {
    private enum Kind {
        /** Many objects share the injected connection, so its {@code close()} does nothing. */
        INJECTED,
        /** The handle has a single user, whose {@code close()} really closes it. */
        CLOSEABLE
    }

    private interface Call<T extends @Nullable Object> {
        T call() throws SQLException;
    }

    private interface Step {
        void run() throws SQLException;
    }

    private interface DriverCall<T extends @Nullable Object> {
        T callOn(Connection connection) throws SQLException;
    }

    final RequestConnection request;
    final HandleSettings settings;
    final Blocks blocks;
    final Tally tally = new Tally();

    private final Kind kind;

    /** Null unless the handle comes from the joining {@code DataSource}. */
    private final @Nullable Supplier<Optional<Container>> currentRequest;

    private volatile boolean closed;

    private ConnectionHandle(
            RequestConnection request,
            Kind kind,
            HandleSettings settings,
            @Nullable Supplier<Optional<Container>> currentRequest) {
        this.request = request;
        this.kind = kind;
        this.settings = settings;
        this.currentRequest = currentRequest;
        this.blocks = new Blocks(request, this);
    }

    static ConnectionHandle injected(RequestConnection request) {
        return new ConnectionHandle(request, Kind.INJECTED, new HandleSettings(), null).register();
    }

    static ConnectionHandle joining(RequestConnection request, Supplier<Optional<Container>> currentRequest) {
        return new ConnectionHandle(request, Kind.CLOSEABLE, new HandleSettings(), currentRequest).register();
    }

    static ConnectionHandle forOnBegin(RequestConnection request, HandleSettings settings) {
        return new ConnectionHandle(request, Kind.INJECTED, settings, null).register();
    }

    static ConnectionHandle sharingSettingsWith(ConnectionHandle other) {
        return new ConnectionHandle(other.request, Kind.CLOSEABLE, other.settings, null).register();
    }

    boolean isInjected() {
        return kind == Kind.INJECTED;
    }

    private ConnectionHandle register() {
        request.lock.lock();
        try {
            request.add(this);
        } finally {
            request.lock.unlock();
        }
        return this;
    }

    // Helpers for the JDBC methods. The methods locked, run and ask take the lock. Callers of the others must hold it.

    private <T extends @Nullable Object> T locked(Call<T> call) throws SQLException {
        request.lock.lockForUse();
        try {
            requireOpen();
            return call.call();
        } finally {
            request.lock.unlock();
        }
    }

    private void run(Step step) throws SQLException {
        locked(() -> {
            step.run();
            return this;
        });
    }

    void requireOpen() throws SQLException {
        if (closed) {
            throw Messages.closed("connection");
        }
    }

    /**
     * Throws if the current thread works for another request or unit of work than this handle does. Spring and Jdbi tie
     * a connection to the thread, and would use that connection for a unit of work that the thread starts.
     */
    void requireOwnUnit() throws SQLException {
        if (currentRequest != null
                && !currentRequest.get().orElse(request.container).equals(request.container)) {
            throw Messages.otherUnit();
        }
    }

    /** Returns the borrowed connection, with this handle's setters applied. */
    private BorrowedConnection borrow() throws SQLException {
        requireOpen();
        BorrowedConnection borrowed = request.loan.borrow();
        try {
            borrowed.apply(request.settersOf(this));
        } catch (SQLException e) {
            request.callFailed(this, e);
            throw e;
        }
        return borrowed;
    }

    /**
     * Works like {@link #borrow}, for a call that may run SQL without counting as the transaction's first statement.
     */
    BorrowedConnection borrowForGetter() throws SQLException {
        BorrowedConnection borrowed = borrow();
        borrowed.avoidStartingATransaction();
        return borrowed;
    }

    private <T extends @Nullable Object> T callDriver(BorrowedConnection borrowed, DriverCall<T> call)
            throws SQLException {
        try {
            return call.callOn(borrowed.connection);
        } catch (SQLException e) {
            request.callFailed(this, e);
            throw e;
        }
    }

    private <T extends @Nullable Object> T ask(DriverCall<T> call) throws SQLException {
        return locked(() -> callDriver(borrowForGetter(), call));
    }

    /** Classifies the SQL, or throws if the SQL must not reach the database. */
    SqlText classify(@Nullable String sql, BorrowedConnection borrowed) throws SQLException {
        if (sql == null) {
            throw Messages.noSql();
        }
        SqlText text = SqlText.of(sql, borrowed.dialect);
        return switch (text.command()) {
            case CONTROLS_TRANSACTION -> throw request.doom(Messages.transactionSql());
            case SAVEPOINT_AMONG_OTHER_SQL -> throw request.doom(Messages.savepointAmongOtherSql());
            default -> text;
        };
    }

    /**
     * Checks a value that the application is about to get. A LOB, an array or a similar value needs the borrowed
     * connection later, so the request then keeps that connection.
     */
    <T extends @Nullable Object> T noteHandedOut(T value) throws SQLException {
        if (value instanceof Blob || value instanceof Clob) {
            request.allowUnseenWork(this);
        } else if (value instanceof Array
                || value instanceof SQLXML
                || value instanceof Struct
                || value instanceof Ref) {
            request.loan.keep();
        }
        return value;
    }

    /**
     * Returns an object of the driver or of the pool, and records that the application can now run SQL that this module
     * does not see.
     */
    <T> T unwrapFrom(Wrapper wrapper, Class<T> type) throws SQLException {
        T object = wrapper.unwrap(type);
        requireOwnUnit();
        request.allowUnseenWork(this);
        blocks.noteUnwrapped();
        return object;
    }

    // Statements

    private Statement create(DriverCall<Statement> call) throws SQLException {
        return locked(() -> {
            BorrowedConnection borrowed = borrow();
            return StatementProxy.wrap(this, borrowed, callDriver(borrowed, call), Statement.class, SqlText.READ);
        });
    }

    private <T extends Statement> T prepare(Class<T> type, String sql, DriverCall<T> call) throws SQLException {
        return locked(() -> {
            request.beforePreparing(this);
            BorrowedConnection borrowed = borrow();
            SqlText text = classify(sql, borrowed);
            return StatementProxy.wrap(this, borrowed, callDriver(borrowed, call), type, text);
        });
    }

    @Override
    public Statement createStatement() throws SQLException {
        return create(Connection::createStatement);
    }

    @Override
    public Statement createStatement(int type, int concurrency) throws SQLException {
        return create(c -> c.createStatement(type, concurrency));
    }

    @Override
    public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        return create(c -> c.createStatement(type, concurrency, holdability));
    }

    @Override
    public PreparedStatement prepareStatement(String sql) throws SQLException {
        return prepare(PreparedStatement.class, sql, c -> c.prepareStatement(sql));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int autoGeneratedKeys) throws SQLException {
        return prepare(PreparedStatement.class, sql, c -> c.prepareStatement(sql, autoGeneratedKeys));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int[] columnIndexes) throws SQLException {
        return prepare(PreparedStatement.class, sql, c -> c.prepareStatement(sql, columnIndexes));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, String[] columnNames) throws SQLException {
        return prepare(PreparedStatement.class, sql, c -> c.prepareStatement(sql, columnNames));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        return prepare(PreparedStatement.class, sql, c -> c.prepareStatement(sql, type, concurrency));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return prepare(PreparedStatement.class, sql, c -> c.prepareStatement(sql, type, concurrency, holdability));
    }

    @Override
    public CallableStatement prepareCall(String sql) throws SQLException {
        return prepare(CallableStatement.class, sql, c -> c.prepareCall(sql));
    }

    @Override
    public CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        return prepare(CallableStatement.class, sql, c -> c.prepareCall(sql, type, concurrency));
    }

    @Override
    public CallableStatement prepareCall(String sql, int type, int concurrency, int holdability) throws SQLException {
        return prepare(CallableStatement.class, sql, c -> c.prepareCall(sql, type, concurrency, holdability));
    }

    // Blocks and savepoints

    @Override
    public boolean getAutoCommit() throws SQLException {
        return locked(() -> !blocks.isOpen());
    }

    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        run(() -> blocks.setAutoCommit(on));
    }

    @Override
    public void commit() throws SQLException {
        run(blocks::commit);
    }

    @Override
    public void rollback() throws SQLException {
        run(blocks::rollback);
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        return locked(() -> blocks.setSavepoint(null));
    }

    @Override
    public Savepoint setSavepoint(String name) throws SQLException {
        return locked(() -> blocks.setSavepoint(name));
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        run(() -> blocks.rollbackTo(savepoint));
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        run(() -> blocks.release(savepoint));
    }

    // Setters

    @Override
    public int getTransactionIsolation() throws SQLException {
        return locked(() -> request.isolationFor(this));
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        run(() -> {
            if (!ModuleOptions.isIsolationLevel(level)) {
                throw new SQLException(Messages.noIsolationLevel(level));
            }
            request.setIsolation(this, level);
        });
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return locked(() -> request.options.readOnly() || settings.readOnly);
    }

    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        run(() -> request.setReadOnly(this, readOnly));
    }

    /**
     * Records a setter, and applies it at once if a connection is borrowed. Otherwise the driver gets the value, and
     * may refuse it, only when the handle is next used.
     */
    private void set(Setter setter) throws SQLException {
        run(() -> {
            Map<String, Setter> before = settings.setters;
            settings.put(setter);
            try {
                if (request.loan.current() != null) {
                    borrow();
                }
            } catch (SQLException | RuntimeException e) {
                settings.setters = before;
                throw e;
            }
        });
    }

    @Override
    public @Nullable String getSchema() throws SQLException {
        return locked(() -> {
            Setter setter = request.settersOf(this).get(Setter.SCHEMA);
            BorrowedConnection borrowed = borrowForGetter();
            if (setter != null
                    && setter.value instanceof String name
                    && Setter.endsWithTransaction(Setter.SCHEMA, borrowed.dialect)) {
                return name; // PostgreSQL has the schema only while a transaction is running.
            }
            return callDriver(borrowed, Connection::getSchema);
        });
    }

    @Override
    public void setSchema(String schema) throws SQLException {
        set(Setter.schema(schema));
    }

    @Override
    public String getCatalog() throws SQLException {
        return ask(Connection::getCatalog);
    }

    @Override
    public void setCatalog(String catalog) throws SQLException {
        set(Setter.catalog(catalog));
    }

    @Override
    public int getHoldability() throws SQLException {
        return ask(Connection::getHoldability);
    }

    @Override
    public void setHoldability(int holdability) throws SQLException {
        set(Setter.holdability(holdability));
    }

    @Override
    public int getNetworkTimeout() throws SQLException {
        return ask(Connection::getNetworkTimeout);
    }

    @Override
    public void setNetworkTimeout(Executor executor, int milliseconds) throws SQLException {
        set(Setter.networkTimeout(executor, milliseconds));
    }

    /** Returns a copy, because a change to the driver's own map would reach the pool's next borrower. */
    @Override
    public @Nullable Map<String, Class<?>> getTypeMap() throws SQLException {
        Map<String, Class<?>> types = ask(Connection::getTypeMap);
        return types == null ? null : new HashMap<>(types);
    }

    @Override
    public void setTypeMap(Map<String, Class<?>> types) throws SQLException {
        set(Setter.typeMap(types));
    }

    @Override
    public String getClientInfo(String name) throws SQLException {
        return ask(c -> c.getClientInfo(name));
    }

    @Override
    public Properties getClientInfo() throws SQLException {
        return (Properties) ask(Connection::getClientInfo).clone();
    }

    @Override
    public void setClientInfo(String name, @Nullable String value) throws SQLClientInfoException {
        setClientInfo(() -> set(Setter.clientInfo(name, value)));
    }

    @Override
    public void setClientInfo(Properties properties) throws SQLClientInfoException {
        setClientInfo(() -> run(() -> {
            for (String property : settings.setters.keySet()) {
                if (property.startsWith(Setter.CLIENT_INFO)) {
                    set(Setter.clientInfo(property.substring(Setter.CLIENT_INFO.length()), null));
                }
            }
            for (String name : properties.stringPropertyNames()) {
                set(Setter.clientInfo(name, properties.getProperty(name)));
            }
        }));
    }

    private static void setClientInfo(Step step) throws SQLClientInfoException {
        try {
            step.run();
        } catch (SQLClientInfoException e) {
            throw e;
        } catch (SQLException e) {
            throw new SQLClientInfoException(e.getMessage(), e.getSQLState(), Map.<String, ClientInfoStatus>of(), e);
        }
    }

    // Objects that need the connection

    private <T> T createValue(DriverCall<T> call) throws SQLException {
        return locked(() -> noteHandedOut(ask(call)));
    }

    @Override
    public Blob createBlob() throws SQLException {
        return createValue(Connection::createBlob);
    }

    @Override
    public Clob createClob() throws SQLException {
        return createValue(Connection::createClob);
    }

    @Override
    public NClob createNClob() throws SQLException {
        return createValue(Connection::createNClob);
    }

    @Override
    public SQLXML createSQLXML() throws SQLException {
        return createValue(Connection::createSQLXML);
    }

    @Override
    public Array createArrayOf(String typeName, Object[] elements) throws SQLException {
        return createValue(c -> c.createArrayOf(typeName, elements));
    }

    @Override
    public Struct createStruct(String typeName, Object[] attributes) throws SQLException {
        return createValue(c -> c.createStruct(typeName, attributes));
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        return locked(() -> MetadataProxy.create(this));
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (type == SharedTransaction.class) {
            return type.cast(new SharedTransactionView(request, this));
        }
        return locked(() -> type.isInstance(this) ? type.cast(this) : unwrapFrom(borrow().connection, type));
    }

    @Override
    public boolean isWrapperFor(Class<?> type) throws SQLException {
        return type.isInstance(this) || type == SharedTransaction.class || ask(c -> c.isWrapperFor(type));
    }

    // The rest

    @Override
    public String nativeSQL(String sql) throws SQLException {
        return ask(c -> c.nativeSQL(sql));
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        return locked(() -> Optional.ofNullable(
                        request.loan.current() == null
                                ? null
                                : borrow().connection.getWarnings()))
                .orElse(null);
    }

    @Override
    public void clearWarnings() throws SQLException {
        run(() -> {
            if (request.loan.current() != null) {
                borrow().connection.clearWarnings();
            }
        });
    }

    @Override
    public boolean isValid(int seconds) throws SQLException {
        if (seconds < 0) {
            throw new SQLException("The time-out must not be negative.");
        }
        try {
            return ask(c -> c.isValid(seconds));
        } catch (SQLException e) {
            return false;
        }
    }

    @Override
    public boolean isClosed() {
        return closed || request.lock.hasEnded();
    }

    @Override
    public void close() {
        if (closed || !request.lock.lockUnlessEnded()) {
            return;
        }
        try {
            if (kind == Kind.INJECTED) {
                blocks.ignoreClose();
            } else {
                dispose();
            }
        } finally {
            request.lock.unlock();
        }
    }

    /** Really closes the handle. The caller holds the lock. */
    void dispose() {
        if (!closed) {
            request.loan.closeResourcesOf(this);
            blocks.close();
            closed = true;
            if (currentRequest != null) {
                settings.clear();
            }
            request.remove(this);
        }
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        if (!isClosed()) {
            request.lock.cancel();
            run(() -> request.doom(Messages.aborted()));
            close();
        }
    }

    @Override
    public String toString() {
        return "the request's " + request.options.connectionKey();
    }
}
