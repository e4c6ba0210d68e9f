package io.github.scopedi.servlet.internal.routes;

import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Logs a warning for the routes whose requests pass through no {@code DIFilter}, and so have no container. */
final class FilterCoverage {
    private final Set<String> patterns = new HashSet<>();
    private final Set<String> servletNames = new HashSet<>();

    private FilterCoverage() {}

    /** Checks the servlets and filters that are registered under the names of these routes. */
    static void check(ServletContext context, Map<Route, String> names) {
        FilterCoverage coverage = new FilterCoverage();
        String filterName = null;
        for (FilterRegistration filter : context.getFilterRegistrations().values()) {
            if (DIFilter.class.getName().equals(filter.getClassName())) {
                filterName = filter.getName();
                coverage.patterns.addAll(filter.getUrlPatternMappings());
                coverage.servletNames.addAll(filter.getServletNameMappings());
            }
        }
        if (filterName == null) {
            return; // another filter may delegate to a DIFilter that the server does not know
        }
        Set<String> missing = new TreeSet<>();
        names.forEach((route, name) -> coverage.patternsToCover(context, route, name).stream()
                .filter(pattern -> coverage.patterns.stream().noneMatch(mapped -> covers(mapped, pattern)))
                .forEach(missing::add));
        if (!missing.isEmpty()) {
            RouteProblems.warnOfMissingMapping(filterName, missing);
        }
    }

    /** A mapping by servlet name does not help a filter route, because that route comes earlier in the chain. */
    private Collection<String> patternsToCover(ServletContext context, Route route, String name) {
        if (route instanceof Route.OfFilter) {
            return context.getFilterRegistration(name).getUrlPatternMappings();
        }
        return servletNames.contains("*") || servletNames.contains(name)
                ? Set.of()
                : context.getServletRegistration(name).getMappings();
    }

    /**
     * For a filter, the pattern {@code /} matches only the context root. For a servlet, that pattern is the default.
     */
    private static boolean covers(String mapped, String route) {
        if (mapped.equals("/*") || mapped.equals("*")) {
            return true;
        } else if (mapped.endsWith("/*")) {
            return (route + "/").startsWith(mapped.substring(0, mapped.length() - 1));
        } else if (mapped.startsWith("*.")) {
            return route.endsWith(mapped.substring(1));
        }
        return mapped.equals("/") ? route.isEmpty() : mapped.equals(route);
    }
}
