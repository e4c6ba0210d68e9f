package io.github.scopedi.servlet.internal.jsp;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.internal.errors.JspProblems;
import io.github.scopedi.spi.Tags;
import jakarta.servlet.ServletContext;

/** Marks an application whose JSP expressions can use its named definitions. */
public final class ElModule implements DIModule {
    public static final ElModule INSTANCE = new ElModule();

    private static final Def<ElModule> MARKER =
            Def.value(ElModule.class, INSTANCE).tagged(Tags.INFRASTRUCTURE);

    private ElModule() {}

    /** Gives the server's JSP support a resolver, if the application has installed this module. */
    public static void start(ServletContext context, Container application) {
        if (!application.defines(MARKER)) {
            return;
        }
        try {
            DefinitionResolver.addTo(context, application);
        } catch (NoClassDefFoundError noJspApi) {
            JspProblems.warnOfMissingJspSupport();
        }
    }

    @Override
    public void configure(Binder binder) {
        binder.add(MARKER);
    }
}
