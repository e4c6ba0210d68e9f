package io.github.scopedi.servlet.internal.jsp;

import io.github.scopedi.Container;
import io.github.scopedi.Key;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.errors.JspProblems;
import jakarta.el.ELContext;
import jakarta.el.ELResolver;
import jakarta.servlet.ServletContext;
import jakarta.servlet.jsp.JspContext;
import jakarta.servlet.jsp.JspFactory;
import jakarta.servlet.jsp.PageContext;
import java.beans.FeatureDescriptor;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the first name of an expression to the object of the definition with that name. A JSP page asks this
 * resolver before it looks at the attributes, so this resolver skips any name that is also an attribute. Assignments
 * are left to the page, which stores them as attributes.
 */
final class DefinitionResolver extends ELResolver {
    private final Container application;

    private DefinitionResolver(Container application) {
        this.application = application;
    }

    static void addTo(ServletContext context, Container application) {
        JspFactory factory = JspFactory.getDefaultFactory();
        if (factory == null) {
            JspProblems.warnOfMissingJspSupport();
            return;
        }
        try {
            factory.getJspApplicationContext(context).addELResolver(new DefinitionResolver(application));
        } catch (IllegalStateException e) {
            throw JspProblems.resolverTooLate(e);
        }
    }

    @Override
    public @Nullable Object getValue(ELContext context, @Nullable Object base, @Nullable Object property) {
        if (base == null
                && property instanceof String name
                && application.defines(name)
                && context.getContext(JspContext.class) instanceof PageContext page
                && page.findAttribute(name) == null) {
            Object found = DI.container(page.getRequest())
                    .find(Key.of(Object.class).named(name))
                    .orElse(null);
            context.setPropertyResolved(null, property);
            return found;
        }
        return null;
    }

    @Override
    public @Nullable Class<?> getType(ELContext context, @Nullable Object base, @Nullable Object property) {
        return null;
    }

    @Override
    public void setValue(ELContext context, @Nullable Object base, @Nullable Object property, @Nullable Object value) {}

    @Override
    public boolean isReadOnly(ELContext context, @Nullable Object base, @Nullable Object property) {
        return false;
    }

    @Override
    public @Nullable Class<?> getCommonPropertyType(ELContext context, @Nullable Object base) {
        return base == null ? String.class : null;
    }

    @Override
    @SuppressWarnings("removal") // the method is abstract before EL 5
    public @Nullable Iterator<FeatureDescriptor> getFeatureDescriptors(ELContext context, @Nullable Object base) {
        return null;
    }
}
