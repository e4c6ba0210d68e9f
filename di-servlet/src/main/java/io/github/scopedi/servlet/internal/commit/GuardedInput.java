package io.github.scopedi.servlet.internal.commit;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Fails the request when a non-blocking read fails. Servers report such a failure to the {@code ReadListener} first,
 * and some report it nowhere else. A listener that then calls {@code complete()} would otherwise commit half an upload.
 */
final class GuardedInput extends ServletInputStream {
    private final ServletInputStream delegate;
    private final Commit commit;

    GuardedInput(ServletInputStream delegate, Commit commit) {
        this.delegate = delegate;
        this.commit = commit;
    }

    boolean wraps(ServletInputStream stream) {
        return delegate == stream;
    }

    @Override
    public void setReadListener(ReadListener listener) {
        delegate.setReadListener(listener == null ? null : new Listener(listener)); // the server rejects null
    }

    @Override
    public int read() throws IOException {
        return delegate.read();
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        return delegate.read(bytes, from, length);
    }

    /** Overrides a method of Servlet 6.1. */
    public int read(ByteBuffer bytes) throws IOException {
        return Servlet61.read(delegate, bytes);
    }

    @Override
    public int readLine(byte[] bytes, int from, int length) throws IOException {
        return delegate.readLine(bytes, from, length);
    }

    @Override
    public byte[] readAllBytes() throws IOException {
        return delegate.readAllBytes();
    }

    @Override
    public byte[] readNBytes(int length) throws IOException {
        return delegate.readNBytes(length);
    }

    @Override
    public int readNBytes(byte[] bytes, int from, int length) throws IOException {
        return delegate.readNBytes(bytes, from, length);
    }

    @Override
    public long skip(long count) throws IOException {
        return delegate.skip(count);
    }

    @Override
    public int available() throws IOException {
        return delegate.available();
    }

    @Override
    public boolean markSupported() {
        return delegate.markSupported();
    }

    @Override
    public synchronized void mark(int limit) {
        delegate.mark(limit);
    }

    @Override
    public synchronized void reset() throws IOException {
        delegate.reset();
    }

    @Override
    public boolean isFinished() {
        return delegate.isFinished();
    }

    @Override
    public boolean isReady() {
        return delegate.isReady();
    }

    @Override
    public void close() throws IOException {
        delegate.close();
    }

    private final class Listener implements ReadListener {
        private final ReadListener listener;

        Listener(ReadListener listener) {
            this.listener = listener;
        }

        @Override
        public void onDataAvailable() throws IOException {
            NonBlocking.call(listener::onDataAvailable, listener::onError, commit);
        }

        @Override
        public void onAllDataRead() throws IOException {
            NonBlocking.call(listener::onAllDataRead, listener::onError, commit);
        }

        @Override
        public void onError(Throwable failure) {
            NonBlocking.onError(failure, listener::onError, commit);
        }
    }
}
