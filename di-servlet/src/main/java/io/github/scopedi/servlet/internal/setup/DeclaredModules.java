package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.ServletContext;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Collections;
import java.util.List;

/** Builds the application's container from the module classes that {@code web.xml} names. */
final class DeclaredModules {
    private DeclaredModules() {}

    static Container build(List<String> classNames, ServletContext context, ClassLoader loader) {
        ContainerBuilder builder = Container.builder().install(DI.servletModule());
        for (String className : classNames) {
            DIModule module = instantiate(className, loader);
            try {
                builder.install(module);
            } catch (DIException e) {
                throw e;
            } catch (RuntimeException | LinkageError e) {
                throw Problems.moduleThrew(className, e);
            }
        }
        builder.addIfAbsent(Def.value(ServletContext.class, context));
        for (String name : Collections.list(context.getInitParameterNames())) {
            String value = context.getInitParameter(name);
            if (value != null && !name.isBlank()) {
                builder.addIfAbsent(Def.value(String.class, value).named(name));
            }
        }
        return builder.build();
    }

    private static DIModule instantiate(String className, ClassLoader loader) {
        try {
            // The class is not initialised until it is known to be a module.
            Class<?> type = Class.forName(className, false, loader);
            if (!DIModule.class.isAssignableFrom(type)) {
                throw Problems.notAModule(className);
            }
            Constructor<? extends DIModule> constructor =
                    type.asSubclass(DIModule.class).getDeclaredConstructor();
            constructor.trySetAccessible();
            return constructor.newInstance();
        } catch (InvocationTargetException | ExceptionInInitializerError e) {
            throw Problems.moduleThrew(className, e.getCause() == null ? e : e.getCause());
        } catch (ClassNotFoundException | LinkageError e) {
            throw Problems.moduleNotLoaded(className, e);
        } catch (ReflectiveOperationException e) {
            throw Problems.moduleNotConstructible(className, e);
        }
    }
}
