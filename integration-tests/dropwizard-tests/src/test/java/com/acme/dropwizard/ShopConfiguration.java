package com.acme.dropwizard;

import io.dropwizard.core.Configuration;
import io.dropwizard.db.DataSourceFactory;

public final class ShopConfiguration extends Configuration {
    public DataSourceFactory database = new DataSourceFactory();
}
