package com.acme.data;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;

@RequestScoped
public class Accounts {
    private final Connection connection;

    @Inject
    Accounts(Connection connection) {
        this.connection = connection;
    }

    boolean accepts(String name, String password) throws SQLException {
        String sql = "select 1 from account where name = ? and hash = md5(?) and failed_logins < 3";
        return !Sql.query(connection, sql, name, password).isEmpty();
    }

    void countFailedLogin(String name) throws SQLException {
        Sql.update(connection, "update account set failed_logins = failed_logins + 1 where name = ?", name);
    }
}
