package io.github.scopedi.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jdbc.spi.SharedTransaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.BooleanSupplier;

/** The {@link SharedTransaction} that a library gets from one handle. */
final class SharedTransactionView implements SharedTransaction {
    private final RequestConnection request;
    private final ConnectionHandle origin;

    SharedTransactionView(RequestConnection request, ConnectionHandle origin) {
        this.request = request;
        this.origin = origin;
    }

    @Override
    public Connection openHandle() {
        return ConnectionHandle.sharingSettingsWith(origin);
    }

    @Override
    public void commit() throws SQLException {
        request.lock.lock();
        try {
            if (request.isRollbackOnly()) {
                throw Messages.committingNotAllowed();
            }
            request.commit(); // the connection's own participant comes next, and frees the connection
        } finally {
            request.lock.unlock();
        }
    }

    @Override
    public void doom(Throwable cause) {
        requireNonNull(cause, "cause");
        unlessEnded(() -> {
            request.doomBy(cause);
            return true;
        });
    }

    @Override
    public boolean hasChangedRows() {
        return unlessEnded(request::mayHaveChangedRows);
    }

    @Override
    public boolean isReadOnly() {
        return unlessEnded(request::isReadOnly);
    }

    private boolean unlessEnded(BooleanSupplier step) {
        if (!request.lock.lockUnlessEnded()) {
            return false;
        }
        try {
            return step.getAsBoolean();
        } finally {
            request.lock.unlock();
        }
    }
}
