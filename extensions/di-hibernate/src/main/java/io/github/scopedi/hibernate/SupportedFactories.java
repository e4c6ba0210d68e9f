package io.github.scopedi.hibernate;

import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.resource.transaction.spi.TransactionCoordinatorBuilder;

/** Refuses an {@code EntityManagerFactory} whose sessions cannot work on the request's connection. */
final class SupportedFactories {
    private SupportedFactories() {}

    /** Returns Hibernate's own factory behind the given one, or throws if that factory is not supported. */
    static SessionFactoryImplementor unwrap(EntityManagerFactory defined) {
        SessionFactoryImplementor factory;
        try {
            factory = defined.unwrap(SessionFactoryImplementor.class);
        } catch (PersistenceException e) {
            throw Errors.notHibernate(e);
        }
        if (factory.getServiceRegistry()
                .requireService(TransactionCoordinatorBuilder.class)
                .isJta()) {
            throw Errors.jta();
        }
        // Hibernate chooses the tenant's database or schema only for the connections that it borrows itself.
        if (factory.getSessionFactoryOptions().isMultiTenancyEnabled()
                || factory.getSessionFactoryOptions().getTenantSchemaMapper() != null) {
            throw Errors.tenantConnections();
        }
        if (factory.getSessionFactoryOptions().isSecondLevelCacheEnabled()) {
            factory.getMappingMetamodel().forEachEntityDescriptor(SupportedFactories::refuseNaturalIdCache);
        }
        return factory;
    }

    /** Hibernate caches a loaded natural id in every cache mode, so the {@link CacheGuard} cannot stop that put. */
    private static void refuseNaturalIdCache(EntityPersister entity) {
        if (entity.hasNaturalIdCache()) {
            throw Errors.naturalIdCache(entity.getEntityName());
        }
    }
}
