package io.github.scopedi.jaxrs.internal.jersey;

import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.glassfish.hk2.api.DescriptorType;
import org.glassfish.hk2.api.DescriptorVisibility;
import org.glassfish.hk2.api.PerLookup;
import org.glassfish.hk2.api.ServiceHandle;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.utilities.AbstractActiveDescriptor;
import org.glassfish.hk2.utilities.ServiceLocatorUtilities;
import org.jspecify.annotations.Nullable;

/** A descriptor through which HK2 gets an object from a supplier. HK2 neither injects nor disposes of that object. */
@SuppressWarnings("serial") // the superclass is externalizable, but this descriptor is never written
final class SupplierDescriptor extends AbstractActiveDescriptor<Object> {
    private final Class<?> type;
    private final Supplier<Object> supplier;

    SupplierDescriptor(Class<?> type, Class<? extends Annotation> scope, Supplier<Object> supplier) {
        super(
                Set.of(),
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
        this.supplier = supplier;
        setImplementation(type.getName());
    }

    /** Returns a descriptor that asks the supplier for each lookup of one of the contracts. */
    static SupplierDescriptor of(Class<?> type, Supplier<Object> supplier, Type... contracts) {
        SupplierDescriptor descriptor = new SupplierDescriptor(type, PerLookup.class, supplier);
        Stream.of(contracts).forEach(descriptor::addContractType);
        return descriptor;
    }

    /** Adds an object as a singleton. Its rank puts it before or after Jersey's own services for the same contracts. */
    static void addService(ServiceLocator locator, Object service, int rank, Type... contracts) {
        SupplierDescriptor descriptor = new SupplierDescriptor(service.getClass(), Singleton.class, () -> service);
        Stream.of(contracts).forEach(descriptor::addContractType);
        descriptor.addTo(locator, rank);
    }

    /** Adds this descriptor to a locator. Of several descriptors for one contract, HK2 prefers the highest rank. */
    void addTo(ServiceLocator locator, int rank) {
        setRanking(rank);
        ServiceLocatorUtilities.addOneDescriptor(locator, this, false);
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
        return supplier.get();
    }

    /** HK2 uses descriptors as keys on each request, and the inherited methods would compare every field. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
