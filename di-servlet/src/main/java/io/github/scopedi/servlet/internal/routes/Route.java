package io.github.scopedi.servlet.internal.routes;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Tag;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import io.github.scopedi.spi.Tags;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletRegistration;
import java.lang.reflect.Modifier;
import java.util.EnumSet;
import java.util.EventListener;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A servlet, filter or listener that a {@code WebModule} declares. The module adds a definition that carries the route
 * as a tag, so that the route can be read from the finished container.
 */
public abstract sealed class Route {
    private static final String TAG = Route.class.getName();
    private static final Pattern URL_PATTERN =
            Pattern.compile("(/[^*\\r\\n]*)?|(/[^*\\r\\n]*)?/\\*|\\*\\.[^*/\\r\\n]+");

    final Class<?> type;
    private final Def<?> carrier;

    /** Null for a listener. */
    final ManagedInstance.@Nullable Role role;

    private Route(String description, Class<?> type, ManagedInstance.@Nullable Role role) {
        this.type = type;
        this.role = role;
        this.carrier = Def.of(deps -> this)
                .named(description + " " + type.getName())
                .tagged(new Tag(TAG, Map.of(), this))
                .tagged(Tags.INFRASTRUCTURE);
    }

    /** Returns the routes of a container, in the order of their declaration. */
    static List<Route> allIn(Container container) {
        return container.definitions().stream()
                .flatMap(definition -> definition.tags().stream())
                .map(Tag::data)
                .filter(Route.class::isInstance)
                .map(Route.class::cast)
                .toList();
    }

    private static String checked(String pattern) {
        if (!URL_PATTERN.matcher(pattern).matches()) {
            throw RouteProblems.badPattern(pattern);
        }
        return pattern;
    }

    public void addTo(Binder binder) {
        binder.add(carrier);
        if (!Modifier.isAbstract(type.getModifiers())) {
            binder.addIfAbsent(Def.wired(type));
        }
        if (role != null) {
            binder.addIfAbsent(ManagedInstance.ofEachRequest(role, type));
        }
    }

    /** A servlet. */
    public static final class OfServlet extends Route {
        final String pattern;
        final Consumer<ServletRegistration.Dynamic> more;

        public OfServlet(String pattern, Class<? extends Servlet> type, Consumer<ServletRegistration.Dynamic> more) {
            super("serve " + checked(pattern), type, ManagedInstance.Role.SERVLET);
            this.pattern = pattern;
            this.more = more;
        }
    }

    /** A filter. */
    public static final class OfFilter extends Route {
        final String pattern;
        final EnumSet<DispatcherType> dispatches;
        final Consumer<FilterRegistration.Dynamic> more;

        public OfFilter(
                String pattern,
                Class<? extends Filter> type,
                Consumer<FilterRegistration.Dynamic> more,
                EnumSet<DispatcherType> dispatches) {
            super("filter " + checked(pattern) + " " + dispatches, type, ManagedInstance.Role.FILTER);
            this.pattern = pattern;
            this.dispatches = dispatches;
            this.more = more;
        }
    }

    /** A listener. */
    public static final class OfListener extends Route {
        public OfListener(Class<? extends EventListener> type) {
            super("listen", type, null);
        }
    }
}
