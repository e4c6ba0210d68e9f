package com.acme.tenants;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URL;

public final class TenantModule implements DIModule {
    static final Scope TENANT = new Scope("tenant");
    static final Def<String> URL =
            Def.supplied(String.class).named("tenant-url").in(TENANT);

    @Override
    public void configure(Binder binder) {
        Def<HikariDataSource> pool = Def.of(HikariDataSource.class, deps -> {
                    HikariDataSource hikari = new HikariDataSource();
                    hikari.setJdbcUrl(deps.get(URL));
                    return hikari;
                })
                .in(TENANT);

        binder.install(DI.servletModule(), JdbcModule.of(pool)).add(URL, pool, Def.wired(Tenants.class));
        binder.lazyScope(TENANT, deps -> {
            String name = deps.get(HttpServletRequest.class).getHeader("Tenant");
            return deps.get(Tenants.class).containerOf(name);
        });
    }
}
