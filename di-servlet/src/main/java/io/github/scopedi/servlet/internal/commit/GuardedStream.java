package io.github.scopedi.servlet.internal.commit;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The output stream of a guarded response. Each call is checked by the {@link OutputGate}, and then goes to the server.
 */
final class GuardedStream extends ServletOutputStream {
    private final ServletOutputStream delegate;
    private final OutputGate gate;
    private final Commit commit;

    GuardedStream(ServletOutputStream delegate, OutputGate gate, Commit commit) {
        this.delegate = delegate;
        this.gate = gate;
        this.commit = commit;
    }

    boolean wraps(ServletOutputStream stream) {
        return delegate == stream;
    }

    @Override
    public void write(int oneByte) throws IOException {
        gate.send(gate.admitsBytes(1), () -> delegate.write(oneByte));
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
        gate.send(gate.admitsBytes(Math.max(0, length)), () -> delegate.write(bytes, from, length));
    }

    /** Overrides a method of Servlet 6.1. */
    public void write(ByteBuffer bytes) throws IOException {
        gate.send(gate.admitsByteBuffer(bytes.remaining()), () -> Servlet61.write(delegate, bytes));
    }

    // Servers differ in how they encode these two methods, which the other print methods call.

    @Override
    public void print(@Nullable String text) throws IOException {
        gate.send(gate.admitsPrint(String.valueOf(text), false), () -> delegate.print(text));
    }

    @Override
    public void println(@Nullable String text) throws IOException {
        gate.send(gate.admitsPrint(String.valueOf(text), true), () -> delegate.println(text));
    }

    @Override
    public void flush() throws IOException {
        gate.send(gate.admitsFlush(), delegate::flush);
    }

    @Override
    public void close() throws IOException {
        gate.send(gate.admitsClose(), delegate::close);
    }

    /** A refused response is always ready, so that the next write goes ahead and fails. */
    @Override
    public boolean isReady() {
        return !commit.isOpen() || delegate.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        gate.becomeNonBlocking();
        delegate.setWriteListener(listener == null ? null : new Listener(listener)); // the server rejects null
    }

    private final class Listener implements WriteListener {
        private final WriteListener listener;

        Listener(WriteListener listener) {
            this.listener = listener;
        }

        @Override
        public void onWritePossible() throws IOException {
            NonBlocking.call(listener::onWritePossible, listener::onError, commit);
        }

        @Override
        public void onError(Throwable failure) {
            NonBlocking.onError(failure, listener::onError, commit);
        }
    }
}
