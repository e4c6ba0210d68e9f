package com.acme.data;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;

@RequestScoped
public class AuditLog {
    private final Connection connection;

    @Inject
    AuditLog(Connection connection) {
        this.connection = connection;
    }

    void add(String path, boolean failed) throws SQLException {
        Sql.update(connection, "insert into audit values (?, ?)", path, failed);
    }
}
