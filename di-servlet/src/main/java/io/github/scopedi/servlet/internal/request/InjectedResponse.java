package io.github.scopedi.servlet.internal.request;

import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;

/**
 * The response that is injected into the application's objects. It extends the Servlet API's wrapper, so that servers
 * accept it in a forward or include.
 */
final class InjectedResponse extends HttpServletResponseWrapper {
    private final EndCheckingHandler<HttpServletResponse> handler;

    InjectedResponse(EndCheckingHandler<HttpServletResponse> handler) {
        super(handler.as(HttpServletResponse.class));
        this.handler = handler;
    }

    boolean belongsTo(RequestLifecycle request) {
        return handler.belongsTo(request);
    }

    @Override
    public ServletResponse getResponse() {
        return handler.target();
    }

    @Override
    public void setResponse(ServletResponse response) {
        handler.setTarget((HttpServletResponse) response);
    }

    @Override
    public boolean isWrapperFor(ServletResponse wrapped) {
        return new ServletResponseWrapper(getResponse()).isWrapperFor(wrapped);
    }

    @Override
    public boolean isWrapperFor(Class<?> wrappedType) {
        return new ServletResponseWrapper(getResponse()).isWrapperFor(wrappedType);
    }
}
