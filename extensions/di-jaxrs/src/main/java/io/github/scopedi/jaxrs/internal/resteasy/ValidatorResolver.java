package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import jakarta.validation.BootstrapConfiguration;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorFactory;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import jakarta.ws.rs.ext.ContextResolver;
import java.lang.reflect.Proxy;
import org.jboss.resteasy.plugins.validation.GeneralValidatorImpl;
import org.jboss.resteasy.spi.ResteasyProviderFactory;
import org.jboss.resteasy.spi.validation.GeneralValidator;

/**
 * Gives RESTEasy a validator that asks the container for each {@link ConstraintValidator} that the container defines.
 * This class is loaded only if RESTEasy has Bean Validation. A resolver of the application takes precedence over this
 * resolver, and RESTEasy's own resolver comes last.
 */
final class ValidatorResolver implements ContextResolver<GeneralValidator> {
    private final ValidatorFactory factory;
    private final BootstrapConfiguration settings;

    private ValidatorResolver(Deployment deployment) {
        jakarta.validation.Configuration<?> configuration =
                Validation.byDefaultProvider().configure();
        this.settings = configuration.getBootstrapConfiguration();
        // Only a built factory reveals the ConstraintValidatorFactory that validation.xml may name.
        ConstraintValidatorFactory original = deployment
                .application
                .manage(Validation.buildDefaultValidatorFactory())
                .getConstraintValidatorFactory();
        this.factory = deployment.application.manage(configuration
                .constraintValidatorFactory(new ContainerValidators(deployment, original))
                .buildValidatorFactory());
    }

    static void register(Deployment deployment, ResteasyProviderFactory providers) {
        providers.register(new ValidatorResolver(deployment), Integer.MAX_VALUE);
    }

    @Override
    public GeneralValidator getContext(Class<?> type) {
        return new GeneralValidatorImpl(
                factory, settings.isExecutableValidationEnabled(), settings.getDefaultValidatedExecutableTypes());
    }

    private static final class ContainerValidators implements ConstraintValidatorFactory {
        private final Deployment deployment;
        private final ConstraintValidatorFactory original;

        ContainerValidators(Deployment deployment, ConstraintValidatorFactory original) {
            this.deployment = deployment;
            this.original = original;
        }

        @Override
        @SuppressWarnings("unchecked") // Bean Validation uses the object only through its interfaces
        public <T extends ConstraintValidator<?, ?>> T getInstance(Class<T> type) {
            ManagedClass managed = deployment.managed(type);
            return managed != null ? (T) managed.get() : original.getInstance(type);
        }

        @Override
        public void releaseInstance(ConstraintValidator<?, ?> validator) {
            if (!Proxy.isProxyClass(validator.getClass()) && deployment.managed(validator.getClass()) == null) {
                original.releaseInstance(validator);
            }
        }
    }
}
