package com.acme.data;

import io.github.scopedi.Container;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;

public class AuditFilter implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String path = ((HttpServletRequest) request).getRequestURI();
        Container container = DI.container(request);
        UnitOfWork unitOfWork = container.unitOfWork();
        container.afterClose(() -> {
            boolean failed = container.failure().isPresent();
            unitOfWork.run(unit -> unit.get(AuditLog.class).add(path, failed));
        });
        chain.doFilter(request, response);
    }
}
