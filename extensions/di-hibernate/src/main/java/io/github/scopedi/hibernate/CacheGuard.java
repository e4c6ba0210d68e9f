package io.github.scopedi.hibernate;

import io.github.scopedi.jdbc.spi.SharedTransaction;
import org.hibernate.CacheMode;
import org.hibernate.SessionEventListener;
import org.hibernate.boot.spi.SessionFactoryOptions;
import org.hibernate.engine.spi.SessionImplementor;

/**
 * Keeps uncommitted rows out of the second-level cache and the query cache. Hibernate caches a row as soon as it has
 * loaded the row, and cannot know that plain JDBC has just written it. So once the transaction has changed rows, the
 * session gets a {@link CacheMode} that puts nothing in the caches.
 *
 * <p>That mode stays until Hibernate has completed the transaction. Hibernate reads the mode twice, when it inserts an
 * entity and after the commit. If only the second reading allowed a put, Hibernate would cache an empty entry.
 */
@SuppressWarnings("serial") // The session that has this listener is never serialised.
final class CacheGuard implements SessionEventListener {
    private final SessionImplementor session;
    private final SharedTransaction shared;
    private final boolean hasCaches;
    private final boolean hasQueryCache;

    private CacheMode applicationMode;
    private boolean blocksPuts;

    CacheGuard(SessionImplementor session, SharedTransaction shared) {
        SessionFactoryOptions options = session.getFactory().getSessionFactoryOptions();
        this.session = session;
        this.shared = shared;
        this.hasQueryCache = options.isQueryCacheEnabled();
        this.hasCaches = hasQueryCache || options.isSecondLevelCacheEnabled();
        this.applicationMode = session.getCacheMode();
    }

    boolean blocksPuts() {
        return blocksPuts;
    }

    /** Stops the session from putting anything in the caches, if the transaction has changed rows. */
    void check() {
        if (hasCaches && (blocksPuts || shared.hasChangedRows())) {
            blocksPuts = true;
            session.setCacheMode(withoutPuts(session.getCacheMode()));
        }
    }

    /**
     * Remembers any cache mode that the application has set. Call this method only while no query is running, because a
     * query can set a mode of its own.
     */
    void afterCall() {
        CacheMode mode = session.getCacheMode();
        if (!blocksPuts || mode != withoutPuts(applicationMode)) {
            applicationMode = mode;
        }
        check();
    }

    /** Hibernate calls this method before a query decides whether to cache its result. */
    @Override
    public void partialFlushEnd(int entities, int collections) {
        check();
    }

    /** Hibernate calls this method before it caches the entities of any statement, including those of lazy loading. */
    @Override
    public void jdbcExecuteStatementEnd() {
        check();
    }

    /** Hibernate calls this method after it has updated the caches. */
    @Override
    public void transactionCompletion(boolean successful) {
        if (blocksPuts) {
            blocksPuts = false;
            session.setCacheMode(applicationMode);
        }
    }

    /**
     * Returns a mode that puts nothing in the caches. {@code GET} is not enough if there is a query cache, because even
     * in that mode Hibernate caches the result of a query that it did not find there.
     */
    private CacheMode withoutPuts(CacheMode mode) {
        return mode.isGetEnabled() && !hasQueryCache ? CacheMode.GET : CacheMode.IGNORE;
    }
}
