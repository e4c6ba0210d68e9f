package io.github.scopedi.servlet.internal.commit;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The output stream of a {@link GuardedResponse}. */
final class GuardedStream extends ServletOutputStream {
    private final ServletOutputStream own;
    private final GuardedResponse response;
    private final Written written;

    GuardedStream(ServletOutputStream own, GuardedResponse response, Written written) {
        this.own = own;
        this.response = response;
        this.written = written;
    }

    boolean wraps(ServletOutputStream stream) {
        return own == stream;
    }

    @Override
    public void write(int oneByte) throws IOException {
        response.send(response.admits(1), () -> own.write(oneByte));
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
        response.send(response.admits(length), () -> own.write(bytes, from, length));
    }

    /** Servlet 6.1 has this one. Jetty holds back nothing of it. */
    public void write(ByteBuffer bytes) throws IOException {
        response.send(response.admits(bytes.remaining()) && response.admitsHead(), () -> Servlet61.write(own, bytes));
    }

    // Engines differ in how they encode these two, to which the other print methods lead.

    @Override
    public void print(@Nullable String text) throws IOException {
        response.send(response.admits(String.valueOf(text)), () -> own.print(text));
    }

    @Override
    public void println(@Nullable String text) throws IOException {
        response.send(response.admits(text + "\r\n"), () -> own.println(text));
    }

    @Override
    public void flush() throws IOException {
        response.send(response.admitsHead(), own::flush);
    }

    @Override
    public void close() throws IOException {
        response.send(response.admitsHead(), own::close);
    }

    /** Once the answer is refused, it lets the next write go ahead and fail. */
    @Override
    public boolean isReady() {
        return !response.isOpen() || own.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        written.holdNothing();
        own.setWriteListener(new WriteListener() {
            @Override
            public void onWritePossible() throws IOException {
                try {
                    listener.onWritePossible();
                } catch (IOException | RuntimeException e) {
                    if (response.isOpen()) {
                        throw e;
                    }
                    listener.onError(e); // the engine would take it for a broken connection, and not send the 500
                }
            }

            @Override
            public void onError(Throwable failure) {
                listener.onError(failure);
            }
        });
    }
}
