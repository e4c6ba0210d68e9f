package io.github.scopedi.jaxrs.differential;

import io.github.scopedi.servlet.engines.Logs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ClassTemplateInvocationContextProvider;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives JUnit one {@link Run} of a test class for each {@link Setup}. */
final class Runs implements ClassTemplateInvocationContextProvider {
    @Override
    public boolean supportsClassTemplate(ExtensionContext context) {
        return true;
    }

    @Override
    public Stream<Run> provideClassTemplateInvocationContexts(ExtensionContext context) {
        Logs.install();
        Map<String, List<Reply>> repliesAlone = new HashMap<>();
        return Stream.of(Setup.values()).map(setup -> new Run(setup, context.getRequiredTestClass(), repliesAlone));
    }
}
