package io.github.scopedi.servlet.site;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Describes a {@link Site}. A setting reaches the filter as its registration has it: as a parameter, or in code. */
public final class Setup {
    private final Registration registration;
    private final List<Class<? extends DIModule>> modules = new ArrayList<>(List.of(ProbeModule.class));
    private final Map<String, String> parameters = new HashMap<>();
    private final List<WebApp.Option> options = new ArrayList<>();
    private Consumer<DIFilter> settings = filter -> {};
    private Consumer<ServletContext> code = context -> {};
    private String contextPath = "/app";
    private String moreXml = "";
    private final Map<String, String> files = new HashMap<>();

    public Setup(Registration registration) {
        this.registration = registration;
    }

    public Setup at(String path) {
        contextPath = path;
        return this;
    }

    public Setup module(Class<? extends DIModule> module) {
        modules.add(module);
        return this;
    }

    public Setup linger(int seconds) {
        parameters.put("lingerSeconds", String.valueOf(seconds));
        return inCode(filter -> filter.linger(Duration.ofSeconds(seconds)));
    }

    public Setup drain(int seconds) {
        parameters.put("drainSeconds", String.valueOf(seconds));
        return inCode(filter -> filter.drain(Duration.ofSeconds(seconds)));
    }

    /** Takes effect only where the filter is made in code. */
    public Setup inCode(Consumer<DIFilter> setting) {
        settings = settings.andThen(setting);
        return this;
    }

    /** Takes effect only where the filter is declared in {@code web.xml}. */
    public Setup parameter(String name, String value) {
        parameters.put(name, value);
        return this;
    }

    public Setup xml(String elements) {
        moreXml += elements;
        return this;
    }

    /** Puts a file into the application's folder. Tomcat rewrites if there is a {@code WEB-INF/rewrite.config}. */
    public Setup file(String path, String text) {
        files.put(path, text);
        return this;
    }

    /** Runs while the application starts, after the filter has been added. */
    public Setup then(Consumer<ServletContext> more) {
        code = code.andThen(more);
        return this;
    }

    /** Adds a filter behind those so far, for all dispatches. */
    public Setup thenFilter(String name, Filter filter) {
        return then(context -> {
            FilterRegistration.Dynamic added = context.addFilter(name, filter);
            added.setAsyncSupported(true);
            added.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), true, "/*");
        });
    }

    public Setup option(WebApp.Option option) {
        options.add(option);
        return this;
    }

    public Site deployOn(Server server) throws Exception {
        return new Site(server, this);
    }

    String contextPath() {
        return contextPath;
    }

    WebApp toWebApp(String siteXml, Consumer<ServletContext> siteCode) throws IOException {
        parameters.putIfAbsent("modules", modules.stream().map(Class::getName).collect(Collectors.joining(",")));
        WebApp app = WebApp.of(
                contextPath,
                registration.webXml("di", parameters) + moreXml + siteXml,
                (classes, context) ->
                        siteCode.andThen(this::addFilter).andThen(code).accept(context),
                options.toArray(WebApp.Option[]::new));
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.createDirectories(app.base().resolve(file.getKey()).getParent());
            Files.writeString(app.base().resolve(file.getKey()), file.getValue());
        }
        return app;
    }

    private void addFilter(ServletContext context) {
        if (registration == Registration.REGISTER) {
            newFilter().register(context);
        } else if (registration == Registration.PLAIN_ADD_FILTER) {
            context.addFilter("di", newFilter()).addMappingForUrlPatterns(null, true, "/*");
        }
    }

    private DIFilter newFilter() {
        ContainerBuilder builder = Container.builder().install(DI.servletModule());
        for (Class<? extends DIModule> module : modules) {
            try {
                builder.install(module.getConstructor().newInstance());
            } catch (ReflectiveOperationException e) {
                throw new IllegalArgumentException(module.getName(), e);
            }
        }
        DIFilter filter = new DIFilter(builder.build());
        settings.accept(filter);
        return filter;
    }
}
