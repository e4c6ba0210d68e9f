package com.acme;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

@RequestScoped
public final class Notes {
    private final Connection connection;
    private final String author;

    @Inject
    Notes(Connection connection, HttpServletRequest request) {
        this.connection = connection;
        this.author = request.getRemoteAddr();
    }

    void add(String text) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into note values (?, ?)")) {
            insert.setString(1, author);
            insert.setString(2, text);
            insert.executeUpdate();
        }
    }

    int count() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("select count(*) from note")) {
            result.next();
            return result.getInt(1);
        }
    }
}
