package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.servlet.internal.request.EndOfChainFilter;
import io.github.scopedi.servlet.internal.server.UndertowDeployment;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Installs the {@link EndOfChainFilter} in two steps. A server accepts new filters only before it starts its filters,
 * so the filter is added early, without a mapping. A filter without a mapping costs a request nothing. {@code DIFilter}
 * adds the mapping as it starts, if the application needs it. All other filters are mapped by then, so that mapping is
 * the last.
 */
public final class EndOfChainInitializer implements ServletContainerInitializer {
    private static final String NAME = "di-end-of-chain";

    /** Called by the server. */
    public EndOfChainInitializer() {}

    @Override
    public void onStartup(@Nullable Set<Class<?>> classes, ServletContext context) {
        addFilter(context);
    }

    /** Adds the filter, unless it has been added. An embedded server may not look for initializers. */
    static void addFilter(ServletContext context) {
        try {
            FilterRegistration.Dynamic added = context.addFilter(NAME, new EndOfChainFilter());
            if (added != null) {
                added.setAsyncSupported(true);
            }
        } catch (IllegalStateException | UnsupportedOperationException refused) {
            // The library still learns of wrappers from DI.get and from the routes.
        }
    }

    /** Maps the filter if the application has a filter that could wrap the request. */
    static void mapFilter(ServletContext context) {
        try {
            Set<String> names = context.getFilterRegistrations().keySet();
            if (names.size() == Registrations.all(context).size() + (names.contains(NAME) ? 1 : 0)) {
                return;
            }
            if (!names.contains(NAME) && UndertowDeployment.isUndertow(context)) {
                // An embedded Undertow never looks for initializers.
                UndertowDeployment.addFilter(context, NAME, new EndOfChainFilter());
            }
            FilterRegistration filter = context.getFilterRegistration(NAME);
            if (filter != null && filter.getServletNameMappings().isEmpty()) {
                // Mappings by servlet name come after all mappings by URL pattern.
                filter.addMappingForServletNames(EnumSet.allOf(DispatcherType.class), true, "*");
            }
        } catch (IllegalStateException | UnsupportedOperationException | ReflectiveOperationException refused) {
            // The library still learns of wrappers from DI.get and from the routes.
        }
    }
}
