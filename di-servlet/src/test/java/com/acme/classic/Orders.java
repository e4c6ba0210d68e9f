package com.acme.classic;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

@RequestScoped
public final class Orders {
    private final Connection connection;
    private final String customer;

    @Inject
    Orders(Connection connection, User user) {
        if (user.getName() == null) {
            throw new NotLoggedInException();
        }
        this.connection = connection;
        this.customer = user.getName();
    }

    public int add(String item) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into orders values (?, ?)")) {
            insert.setString(1, customer);
            insert.setString(2, item);
            return insert.executeUpdate();
        }
    }
}
