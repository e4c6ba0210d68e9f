package io.github.scopedi.hibernate;

import org.hibernate.engine.spi.ActionQueue;
import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;

/** Finds out whether a session has changes that are not flushed, without waiting for the database and without throwing. */
final class DirtyCheck {
    private final EventSource session;
    private volatile @Nullable Thread checker;

    DirtyCheck(EventSource session) {
        this.session = session;
    }

    /** Stops a check that needs the database. Hibernate needs it only to examine an association that has changed. */
    void refuseDatabaseAccess() {
        if (checker == Thread.currentThread()) {
            throw new IllegalStateException("A dirty check must not wait for the database.");
        }
    }

    /** Returns whether a flush and a commit might store something. */
    boolean hasChanges() {
        checker = Thread.currentThread();
        try {
            ActionQueue actions = session.getActionQueue();
            return actions.hasAnyQueuedActions() || actions.hasBeforeTransactionActions() || session.isDirty();
        } catch (RuntimeException undecided) {
            return true; // The flush will report the problem, if there is one.
        } finally {
            checker = null;
        }
    }
}
