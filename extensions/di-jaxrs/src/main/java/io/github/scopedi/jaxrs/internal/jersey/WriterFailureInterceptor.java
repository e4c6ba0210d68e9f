package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.RestRequest;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.IOException;

/** Fails the request if writing its body throws. Once the headers have been sent, Jersey only logs such an exception. */
final class WriterFailureInterceptor implements WriterInterceptor {
    private final JerseyImplementation jersey;

    WriterFailureInterceptor(JerseyImplementation jersey) {
        this.jersey = jersey;
    }

    @Override
    public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
        try {
            context.proceed();
        } catch (IOException | RuntimeException | Error e) {
            RestRequest request = jersey.currentRequest();
            if (request != null) {
                request.threw(ExceptionCarrier.unwrap(e), true);
            }
            throw e;
        }
    }
}
