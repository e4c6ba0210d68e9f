package com.acme.dropwizard;

import io.github.scopedi.RequestScoped;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

@RequestScoped
public record Orders(Connection connection) {
    void add(String item) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into orders (item) values (?)")) {
            insert.setString(1, item);
            insert.executeUpdate();
        }
    }
}
