package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import java.util.EnumSet;
import java.util.List;

/** Reads and completes the registrations of a web application's filters. */
public final class Registrations {
    private static final String FILTER = "io.github.scopedi.servlet.DIFilter";

    /** The name of the filter that {@link #register} adds, and of the context attribute that holds that filter. */
    public static final String REGISTERED = FILTER;

    private Registrations() {}

    /**
     * Maps a filter first in the chain, for all paths and dispatcher types. When Jetty restarts, it keeps the
     * registration with the old filter object, but clears the context attributes. So a context attribute holds the
     * filter whose settings apply now.
     */
    public static void register(ServletContext context, Filter filter) {
        if (context.getAttribute(REGISTERED) != null) {
            throw Problems.registeredTwice();
        }
        FilterRegistration registration = context.addFilter(REGISTERED, filter);
        if (registration == null) {
            registration = context.getFilterRegistration(REGISTERED);
        }
        if (registration instanceof FilterRegistration.Dynamic changeable) {
            changeable.setAsyncSupported(true);
        }
        if (registration.getUrlPatternMappings().isEmpty()) {
            registration.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
        }
        EndOfChainInitializer.addFilter(context);
        context.setAttribute(REGISTERED, filter);
    }

    /** Returns the registrations of all {@code DIFilter}s, or an empty list if the server does not reveal them. */
    static List<? extends FilterRegistration> all(ServletContext context) {
        try {
            return context.getFilterRegistrations().values().stream()
                    .filter(registration -> FILTER.equals(registration.getClassName()))
                    .toList();
        } catch (UnsupportedOperationException e) {
            return List.of();
        }
    }

    /**
     * Adds async support and the dispatcher types other than {@code REQUEST} to a filter's registration. The Servlet
     * API does not show which types a mapping has, so a complete mapping is repeated, which does no harm.
     *
     * @param bringsContainer whether this is the main filter, and not a second {@code DIFilter} behind a wrapping
     *     filter
     */
    public static void complete(FilterConfig config, boolean bringsContainer) {
        ServletContext context = config.getServletContext();
        // Tomcat runs a filter only at its first mapping, so a second filter must not be moved to the front.
        boolean last = !bringsContainer && all(context).size() > 1;
        try {
            if (!(context.getFilterRegistration(config.getFilterName())
                    instanceof FilterRegistration.Dynamic registration)) {
                Problems.warnOfIncompleteRegistration(config.getFilterName(), "its registration cannot be changed");
                return;
            }
            registration.setAsyncSupported(true);
            EnumSet<DispatcherType> others = EnumSet.complementOf(EnumSet.of(DispatcherType.REQUEST));
            String[] patterns = registration.getUrlPatternMappings().toArray(String[]::new);
            if (patterns.length > 0) {
                registration.addMappingForUrlPatterns(others, last, patterns);
            }
            String[] servlets = registration.getServletNameMappings().toArray(String[]::new);
            if (servlets.length > 0) {
                registration.addMappingForServletNames(others, last, servlets);
            }
        } catch (RuntimeException e) {
            Problems.warnOfIncompleteRegistration(config.getFilterName(), e.toString());
        }
    }
}
