package com.acme.data;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.jdbc.JdbcModule;
import java.sql.PreparedStatement;

public final class RowSecurityModule implements DIModule {
    /** Whom a request or a unit of work is for. */
    public record Tenant(String name) {}

    @Override
    public void configure(Binder binder) {
        binder.install(JdbcModule.create().onBegin((connection, request) -> {
            try (PreparedStatement set = connection.prepareStatement("select set_config('app.tenant', ?, true)")) {
                set.setString(1, request.get(Tenant.class).name());
                set.execute();
            }
        }));
    }
}
