package io.github.scopedi.jdbc;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.jdbc.internal.JdbcDefinitions;
import io.github.scopedi.jdbc.internal.ModuleOptions;
import io.github.scopedi.jdbc.internal.SqlStates;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/**
 * Defines a request-scoped {@code Connection}, whose work is committed when the request or unit of work succeeds.
 *
 * <pre>{@code
 * binder.install(JdbcModule.create());
 * }</pre>
 *
 * <ul>
 *   <li>Injecting the connection borrows nothing from the pool. A connection is borrowed at the first call that needs
 *       the database.
 *   <li>Every {@link io.github.scopedi.Container#succeed()} commits, and normally returns the connection to the pool. A
 *       later statement starts a new transaction.
 *   <li>The connection's own {@code setAutoCommit}, {@code commit} and {@code rollback} manage a <i>block</i> inside
 *       the request's transaction. A block is a nested transaction, so these methods never commit to the database.
 *   <li>If a commit would not store what the code has asked for, for example after a failed statement, the transaction
 *       is <i>doomed</i>. The request's {@code succeed()} then throws.
 *   <li>After the request has ended, the connection and its statements throw an {@code SQLException}.
 * </ul>
 *
 * <p>A module is immutable, so methods such as {@link #named} return a changed copy. Install one module for each
 * database. JTA is not supported.
 */
public final class JdbcModule implements DIModule {
    private final ModuleOptions options;

    private JdbcModule(ModuleOptions options) {
        this.options = options;
    }

    /**
     * Returns a module that borrows from the container's unnamed {@code DataSource}. A class that injects that
     * {@code DataSource} itself works outside the transaction, so {@code build()} logs a warning that names the class.
     */
    public static JdbcModule create() {
        return new JdbcModule(ModuleOptions.DEFAULT);
    }

    /** Returns a module that borrows from the {@code DataSource} with this key or definition. */
    public static JdbcModule of(Ref<? extends DataSource> pool) {
        return new JdbcModule(ModuleOptions.DEFAULT.withPool(requireNonNull(pool, "pool")));
    }

    /** Gives the {@code Connection}'s definition a name, which tells the connections of several databases apart. */
    public JdbcModule named(String name) {
        return new JdbcModule(options.withName(requireNonNull(name, "name")));
    }

    /**
     * Also defines the unnamed {@code DataSource}, so that existing code joins the transaction. On a thread that works
     * for a request or a unit of work, {@code getConnection()} returns a new <i>handle</i>, which is a
     * {@code Connection} whose statements run in that request's transaction. The method returns a plain pooled
     * connection on any other thread, in a closer or callback, and while an object that outlives the request, such as a
     * singleton, is being created.
     *
     * @throws IllegalStateException if this module comes from {@link #create()}, and so has no pool apart from the
     *     unnamed {@code DataSource}
     */
    public JdbcModule withDataSource() {
        return new JdbcModule(options.withJoiningDataSource());
    }

    /**
     * Makes every transaction read-only. A statement that changes rows throws. The transaction is never committed, so
     * an open cursor stays usable while the response is being sent.
     */
    public JdbcModule readOnly() {
        return new JdbcModule(options.withReadOnly());
    }

    /**
     * Sets the isolation level of every transaction. The application may ask for a stricter level, but not for a weaker
     * one.
     *
     * @param level a constant of {@link Connection}, other than {@code TRANSACTION_NONE}
     * @throws IllegalArgumentException if the number is not an isolation level
     */
    public JdbcModule isolation(int level) {
        return new JdbcModule(options.withIsolation(level));
    }

    /**
     * Adds an action that runs just before the first statement of every transaction. No block undoes the action's work,
     * and a setter that the action calls, such as {@code setSchema}, applies to every connection of the transaction. If
     * the action throws, the transaction is doomed and runs no statement. Several actions run in the order in which
     * they were added.
     */
    public JdbcModule onBegin(Begin action) {
        List<Begin> actions = new ArrayList<>(options.onBegin());
        actions.add(requireNonNull(action, "action"));
        return new JdbcModule(options.withOnBegin(actions));
    }

    /**
     * Returns whether a unit of work that has thrown this exception can safely run again. The result is true if the
     * exception or one of its causes is a serialisation failure, a deadlock or a lock time-out, and nothing of the unit
     * has been committed.
     */
    public static boolean canRetry(Throwable failure) {
        return SqlStates.canRetry(requireNonNull(failure, "failure"));
    }

    @Override
    public void configure(Binder binder) {
        JdbcDefinitions.addTo(binder, options);
    }

    /** An action that prepares each transaction, for example by telling the database who the tenant is. */
    @FunctionalInterface
    public interface Begin {
        /**
         * Prepares a transaction.
         *
         * @param connection a connection to the new transaction, which is valid until this method returns
         * @param request the objects of the request or unit of work
         */
        void run(Connection connection, Resolver request) throws SQLException;
    }
}
