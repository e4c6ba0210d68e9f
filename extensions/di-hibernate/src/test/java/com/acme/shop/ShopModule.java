package com.acme.shop;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.hibernate.HibernateModule;
import io.github.scopedi.jdbc.JdbcModule;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import javax.sql.DataSource;

public final class ShopModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(JdbcModule.create(), HibernateModule.create());
        binder.add(Def.of(EntityManagerFactory.class, deps -> createFactory(deps.get(DataSource.class)))
                .eager());
        binder.add(Def.wired(Catalog.class), Def.wired(PriceImport.class));
    }

    private static EntityManagerFactory createFactory(DataSource pool) {
        return new PersistenceConfiguration("shop")
                .managedClass(Product.class)
                .property("jakarta.persistence.nonJtaDataSource", pool)
                .createEntityManagerFactory();
    }
}
