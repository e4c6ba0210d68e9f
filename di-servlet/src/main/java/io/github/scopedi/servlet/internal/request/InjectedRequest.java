package io.github.scopedi.servlet.internal.request;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;

/**
 * The request that is injected into the application's objects. It extends the Servlet API's wrapper, so that servers
 * accept it in a forward or include.
 */
final class InjectedRequest extends HttpServletRequestWrapper {
    private final EndCheckingHandler<HttpServletRequest> handler;

    InjectedRequest(EndCheckingHandler<HttpServletRequest> handler) {
        super(handler.as(HttpServletRequest.class));
        this.handler = handler;
    }

    boolean belongsTo(RequestLifecycle request) {
        return handler.belongsTo(request);
    }

    @Override
    public ServletRequest getRequest() {
        return handler.target();
    }

    @Override
    public void setRequest(ServletRequest request) {
        handler.setTarget((HttpServletRequest) request);
    }

    @Override
    public boolean isWrapperFor(ServletRequest wrapped) {
        return new ServletRequestWrapper(getRequest()).isWrapperFor(wrapped);
    }

    @Override
    public boolean isWrapperFor(Class<?> wrappedType) {
        return new ServletRequestWrapper(getRequest()).isWrapperFor(wrappedType);
    }
}
