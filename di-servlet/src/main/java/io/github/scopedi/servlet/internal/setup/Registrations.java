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

    /** The name of the filter that {@link #register} adds, and of the context attribute that holds it. */
    public static final String REGISTERED = FILTER;

    private Registrations() {}

    /**
     * Puts a filter first in the chain, for everything. Jetty keeps that registration when it stops, with the filter of
     * the time, but clears the attributes. So it is the attribute that says which filter is meant now.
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

    /** Returns those of the filter, started or not; none if the engine does not tell. */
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
     * Adds async support and the dispatcher types besides {@code REQUEST}. The API does not tell which of them a
     * mapping has, so a complete one is repeated, which does no harm.
     *
     * @param bringsContainer whether this is the main filter, as opposed to one placed behind a wrapping filter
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
