package io.github.scopedi.jdbc.internal;

import io.github.scopedi.Container;
import io.github.scopedi.spi.Participant;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Lets the container commit and end a {@link RequestConnection}. The methods take the {@link RequestLock} wherever the
 * {@code RequestConnection} requires it.
 */
final class ConnectionParticipant implements Participant {
    private final RequestConnection request;
    private final RequestLock lock;

    ConnectionParticipant(RequestConnection request) {
        this.request = request;
        this.lock = request.lock;
    }

    Connection openInjectedHandle() {
        return ConnectionHandle.injected(request);
    }

    Connection openJoiningHandle(Supplier<Optional<Container>> currentRequest) throws SQLException {
        if (lock.hasEnded()) {
            throw Messages.ended();
        }
        return ConnectionHandle.joining(request, currentRequest);
    }

    @Override
    public boolean hasUncommittedWork() {
        return request.hasUncommittedWork();
    }

    @Override
    public boolean hasCommittedWork() {
        return request.hasCommittedWork();
    }

    @Override
    public void prepare() throws SQLException {
        lock.lock();
        try {
            if (!request.isRollbackOnly()) {
                request.prepare();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void commit(boolean last) throws SQLException {
        lock.lock();
        try {
            if (!request.isRollbackOnly()) {
                request.commit();
            }
            if (last) {
                lock.refuseFurtherUse();
                request.end();
            } else if (!lock.hasEnded()) {
                request.pause();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void markRollbackOnly() {
        runUnlessEnded(request::markRollbackOnly);
    }

    @Override
    public void release() {
        runUnlessEnded(request::pause);
    }

    private void runUnlessEnded(Runnable step) {
        if (lock.lockUnlessEnded()) {
            try {
                step.run();
            } finally {
                lock.unlock();
            }
        }
    }

    @Override
    public void cancel() {
        lock.cancel();
    }

    @Override
    public void end() {
        if (lock.lockToEnd()) {
            try {
                request.end();
            } finally {
                lock.unlock();
            }
        }
    }

    @Override
    public String toString() {
        return request.options.connectionKey().toString();
    }
}
