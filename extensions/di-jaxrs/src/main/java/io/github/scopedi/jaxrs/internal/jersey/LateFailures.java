package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.bridge.Exchange;
import io.github.scopedi.servlet.DI;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.IOException;

/** Sees what a writer throws. Once the head has left, Jersey only logs that. */
final class LateFailures implements WriterInterceptor {
    @Override
    public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
        // Now, as a client that has gone may have ended the request by the time that the write fails.
        Object attribute = context.getProperty(DI.REQUEST_ATTRIBUTE);
        try {
            context.proceed();
        } catch (IOException | RuntimeException | Error e) {
            if (attribute instanceof Container container) {
                Exchange.threw(container, JerseyEvents.unwrapped(e), true);
            }
            throw e;
        }
    }
}
