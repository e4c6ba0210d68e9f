package io.github.scopedi.servlet.internal.request;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/**
 * Runs behind all other filters, so that the injected request and response delegate to the wrappers that the servlet
 * gets.
 */
public final class EndOfChainFilter implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        OpenRequests.runWithWrappers(request, response, chain);
    }
}
