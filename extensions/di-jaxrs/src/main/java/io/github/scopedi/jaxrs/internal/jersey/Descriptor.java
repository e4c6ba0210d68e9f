package io.github.scopedi.jaxrs.internal.jersey;

import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.glassfish.hk2.api.DescriptorType;
import org.glassfish.hk2.api.DescriptorVisibility;
import org.glassfish.hk2.api.ServiceHandle;
import org.glassfish.hk2.utilities.AbstractActiveDescriptor;

/** Has HK2 ask for an object, and neither inject nor close it. */
@SuppressWarnings("serial") // its superclass is externalizable, but this one is never written
final class Descriptor extends AbstractActiveDescriptor<Object> {
    private final Class<?> type;
    private final Supplier<Object> source;

    Descriptor(Class<?> type, Class<? extends Annotation> scope, Supplier<Object> source) {
        super(
                type == Object.class ? Set.of() : Set.of(type),
                scope,
                null,
                Set.of(),
                DescriptorType.CLASS,
                DescriptorVisibility.NORMAL,
                0,
                false,
                null,
                null,
                Map.of());
        this.type = type;
        this.source = source;
        setImplementation(type.getName());
    }

    @Override
    public Class<?> getImplementationClass() {
        return type;
    }

    @Override
    public Type getImplementationType() {
        return type;
    }

    @Override
    public Object create(ServiceHandle<?> root) {
        return source.get();
    }
}
