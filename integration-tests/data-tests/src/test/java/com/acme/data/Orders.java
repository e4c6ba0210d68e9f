package com.acme.data;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;

@RequestScoped
public class Orders {
    private final Connection connection;

    @Inject
    Orders(Connection connection) {
        this.connection = connection;
    }

    public void add(String item) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into orders (item) values (?)")) {
            insert.setString(1, item);
            insert.executeUpdate();
        }
    }

    public List<String> items() throws SQLException {
        return Sql.query(connection, "select item from orders order by item");
    }

    public void reserveStock(String item) throws SQLException, SoldOutException {
        if (Sql.update(connection, "update stock set amount = amount - 1 where item = ? and amount > 0", item) == 0) {
            throw new SoldOutException();
        }
    }

    public void deleteExpired() throws SQLException {
        Sql.update(connection, "delete from orders where item like 'expired%'");
    }

    public static final class SoldOutException extends Exception {
        private static final long serialVersionUID = 1;
    }
}
