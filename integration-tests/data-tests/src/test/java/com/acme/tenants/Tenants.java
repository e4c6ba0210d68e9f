package com.acme.tenants;

import io.github.scopedi.Container;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

@Singleton
public final class Tenants {
    private final Map<String, Container> open = new ConcurrentHashMap<>();
    private final Container app;
    private final Directory directory;

    @Inject
    Tenants(Container app, Directory directory) {
        this.app = app;
        this.directory = directory;
    }

    Container containerOf(String name) {
        String url = directory.urlOf(name); // throws for a stranger
        return open.computeIfAbsent(
                name, unused -> app.open(TenantModule.TENANT, tenant -> tenant.supply(TenantModule.URL, url)));
    }

    /** Its pool closes after the last request that uses it. */
    public void retire(String name) {
        Container tenant = open.remove(name);
        if (tenant != null) {
            tenant.delete();
        }
    }
}
