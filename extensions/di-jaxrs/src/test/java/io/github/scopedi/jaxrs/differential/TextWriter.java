package io.github.scopedi.jaxrs.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;

/** A body writer for one class, whose subclasses say only what text to write. */
public abstract class TextWriter<T> implements MessageBodyWriter<T> {
    private final Class<T> written;

    TextWriter(Class<T> written) {
        this.written = written;
    }

    abstract String text(T entity);

    @Override
    public boolean isWriteable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
        return written.isAssignableFrom(type);
    }

    @Override
    public void writeTo(
            T entity,
            Class<?> type,
            Type generic,
            Annotation[] annotations,
            MediaType media,
            MultivaluedMap<String, Object> headers,
            OutputStream out)
            throws IOException {
        out.write(text(entity).getBytes(UTF_8));
    }
}
