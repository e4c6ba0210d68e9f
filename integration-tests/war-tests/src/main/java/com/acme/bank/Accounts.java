package com.acme.bank;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes the accounts in the request's transaction. It never commits, rolls back or closes the connection. */
@RequestScoped
public final class Accounts {
    private final Connection connection;

    @Inject
    Accounts(Connection connection) {
        this.connection = connection;
    }

    public void transfer(String sender, String recipient, int amount, String note)
            throws SQLException, RefusedException {
        if (amount <= 0) {
            throw new RefusedException("The amount must be positive.");
        }
        if (!addToBalance(sender, -amount)) {
            throw new RefusedException("Your balance is too low.");
        }
        if (!addToBalance(recipient, amount)) {
            throw new RefusedException("There is no account named " + recipient + ".");
        }
        try (PreparedStatement insert = connection.prepareStatement(
                "insert into transfers (sender, recipient, amount, note) values (?, ?, ?, ?)")) {
            insert.setString(1, sender);
            insert.setString(2, recipient);
            insert.setInt(3, amount);
            insert.setString(4, note);
            insert.executeUpdate();
        }
    }

    private boolean addToBalance(String name, int amount) throws SQLException {
        try (PreparedStatement update = connection.prepareStatement(
                "update accounts set balance = balance + ? where name = ? and balance + ? >= 0")) {
            update.setInt(1, amount);
            update.setString(2, name);
            update.setInt(3, amount);
            return update.executeUpdate() == 1;
        }
    }

    int balanceOf(String name) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement("select balance from accounts where name = ?")) {
            select.setString(1, name);
            try (ResultSet row = select.executeQuery()) {
                return row.next() ? row.getInt("balance") : 0;
            }
        }
    }

    List<Transfer> transfersOf(String sender) throws SQLException {
        try (PreparedStatement select =
                connection.prepareStatement("select * from transfers where sender = ? order by id")) {
            select.setString(1, sender);
            try (ResultSet rows = select.executeQuery()) {
                List<Transfer> transfers = new ArrayList<>();
                while (rows.next()) {
                    transfers.add(
                            new Transfer(rows.getString("recipient"), rows.getInt("amount"), rows.getString("note")));
                }
                return transfers;
            }
        }
    }

    boolean accepts(String name, String password) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement("select * from accounts where name = ?")) {
            select.setString(1, name);
            try (ResultSet row = select.executeQuery()) {
                return row.next()
                        && MessageDigest.isEqual(
                                row.getBytes("hash"),
                                Passwords.hash(password, row.getBytes("salt"), row.getInt("iterations")));
            }
        }
    }
}
