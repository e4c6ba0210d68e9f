package io.github.scopedi.jdbc.databases;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** A loopback proxy in front of a test's database, with which the test breaks the network. */
public final class Relay implements AutoCloseable {
    private final Database database;
    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean loseRequest = new AtomicBoolean();
    private final AtomicBoolean loseReply = new AtomicBoolean();
    private volatile boolean down;

    public Relay(Database database) throws IOException {
        this.database = database;
        listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        inBackground(this::accept);
    }

    /** Returns the JDBC URL that reaches the database through this relay. */
    public String url() {
        return database.urlAt(listener.getLocalPort());
    }

    /** Cuts the connection that next sends something, before the database gets any of it. */
    public void loseNextRequest() {
        loseRequest.set(true);
    }

    /** Cuts the connection on which the database next replies, before the driver gets any of the reply. */
    public void loseNextReply() {
        loseReply.set(true);
    }

    /** Cuts every connection, and cuts each new one until {@link #comeBack()}. */
    public void goDown() throws IOException {
        down = true;
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    /** Lets new connections through again. */
    public void comeBack() {
        down = false;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        goDown();
    }

    private void accept() throws IOException {
        while (!listener.isClosed()) {
            Socket driver = listener.accept();
            sockets.add(driver);
            if (down) {
                driver.close();
            } else {
                Socket server = new Socket(listener.getInetAddress(), database.port());
                inBackground(() -> copy(driver, server, loseRequest));
                inBackground(() -> copy(server, driver, loseReply));
            }
        }
    }

    private void copy(Socket from, Socket to, AtomicBoolean lose) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[8192];
            int length;
            while ((length = from.getInputStream().read(buffer)) >= 0 && !lose.getAndSet(false)) {
                to.getOutputStream().write(buffer, 0, length);
            }
        } finally {
            sockets.remove(from);
        }
    }

    private interface SocketTask {
        void run() throws IOException;
    }

    private static void inBackground(SocketTask task) {
        Thread thread = new Thread(
                () -> {
                    try {
                        task.run();
                    } catch (IOException closed) {
                        // Closing a socket is how the relay ends the threads that use it.
                    }
                },
                "relay");
        thread.setDaemon(true);
        thread.start();
    }
}
