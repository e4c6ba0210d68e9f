package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import io.github.scopedi.servlet.internal.request.ContainerCloser;
import io.github.scopedi.servlet.internal.routes.Routes;
import jakarta.servlet.ServletContext;
import java.util.List;

/** The application's container and its routes, as {@code DIListener} starts them before any filter starts. */
public final class DeclaredApplication {
    private static final String ATTRIBUTE = DeclaredApplication.class.getName();

    private final ServletContext context;
    private final Container container;

    /**
     * The names of the modules that the listener has built the container from. Empty if the application owns the
     * container.
     */
    private final List<String> builtFrom;

    private volatile Runnable beforeClosing = () -> {};

    private DeclaredApplication(ServletContext context, Container container, List<String> builtFrom) {
        this.context = context;
        this.container = container;
        this.builtFrom = builtFrom;
    }

    public static DeclaredApplication start(ServletContext context) {
        DeclaredApplication application = context.getAttribute(DI.APPLICATION_ATTRIBUTE) instanceof Container given
                ? new DeclaredApplication(context, given, List.of())
                : build(context);
        try {
            EndOfChainInitializer.addFilter(context);
            Routes.addTo(context, application.container);
        } catch (RuntimeException | Error e) {
            application.stop();
            throw e;
        }
        return application;
    }

    private static DeclaredApplication build(ServletContext context) {
        List<List<String>> declared = Registrations.all(context).stream()
                .map(filter -> InitParameters.modules(filter.getInitParameter("modules")))
                .filter(modules -> !modules.isEmpty())
                .distinct()
                .toList();
        if (declared.size() != 1) {
            // The deployment fails before any filter starts, so a misspelt "modules" has to be reported here.
            Registrations.all(context)
                    .forEach(filter -> InitParameters.warnOfUnknown(
                            filter.getName(), filter.getInitParameters().keySet()));
            throw declared.isEmpty() ? RouteProblems.listenerHasNoContainer() : Problems.twoContainers();
        }
        Container container = DeclaredModules.build(declared.get(0), context, WebApplication.loaderOf(context));
        DeclaredApplication application = new DeclaredApplication(context, container, declared.get(0));
        context.setAttribute(ATTRIBUTE, application);
        context.setAttribute(DI.APPLICATION_ATTRIBUTE, container);
        return application;
    }

    /** Returns whether the listener has built the application's container from these modules. */
    static boolean hasBuilt(ServletContext context, List<String> modules) {
        return context.getAttribute(ATTRIBUTE) instanceof DeclaredApplication application
                && application.builtFrom.equals(modules);
    }

    /**
     * Registers a step that the listener runs before it closes the container. Returns false if no listener owns the
     * container.
     */
    static boolean runsBeforeClosing(ServletContext context, Runnable step) {
        if (context.getAttribute(ATTRIBUTE) instanceof DeclaredApplication application) {
            application.beforeClosing = step;
            return true;
        }
        return false;
    }

    public void stop() {
        if (!builtFrom.isEmpty()) {
            beforeClosing.run();
            new ContainerCloser(WebApplication.loaderOf(context)).close(container);
            context.removeAttribute(DI.APPLICATION_ATTRIBUTE);
            context.removeAttribute(ATTRIBUTE);
        }
    }
}
