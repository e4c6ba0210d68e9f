package io.github.scopedi.jdbc.databases;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;

/**
 * A proxy between a pool and the real driver. The spy forwards every call on a connection or a statement, and records
 * the call. A test can run a step of its own around a call, for example to hold a thread there.
 */
public final class DriverSpy {
    /**
     * One call that has reached the driver.
     *
     * @param detail the SQL of a statement, or else the call's first argument, or else an empty string
     */
    public record Call(String method, String detail) {}

    /** What a test does around a call, on the thread that makes the call. */
    public interface Step {
        void run() throws Exception;
    }

    private final String url;
    private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
    private final List<Connection> connections = new CopyOnWriteArrayList<>();
    private final Map<String, Step> before = new ConcurrentHashMap<>();
    private final Map<String, Step> after = new ConcurrentHashMap<>();

    public DriverSpy(String url) {
        this.url = url;
    }

    /** Returns a data source that opens a new connection of the real driver for each caller. */
    public DataSource dataSource() {
        return proxy(DataSource.class, (self, method, arguments) -> switch (method.getName()) {
            case "getConnection" -> open();
            case "getLoginTimeout" -> 0;
            case "setLoginTimeout", "setLogWriter", "getLogWriter" -> null;
            default -> throw new SQLException("A pool is not expected to call " + method);
        });
    }

    /** Returns the calls since the last {@link #forget()}, oldest first. */
    public List<Call> calls() {
        return List.copyOf(calls);
    }

    /** Counts the calls of the methods with this name. */
    public int count(String method) {
        return (int) calls.stream().filter(call -> call.method().equals(method)).count();
    }

    /** Returns the SQL that statements have executed or added to a batch. */
    public List<String> sql() {
        return calls.stream()
                .filter(call ->
                        call.method().startsWith("execute") || call.method().equals("addBatch"))
                .map(Call::detail)
                .toList();
    }

    /** Forgets the calls so far. */
    public void forget() {
        calls.clear();
    }

    /** Runs the step once, just before the driver gets the next call of the method. */
    public void beforeNext(String method, Step step) {
        before.put(method, step);
    }

    /** Runs the step once, just after the driver has next returned normally from the method. */
    public void afterNext(String method, Step step) {
        after.put(method, step);
    }

    /** Returns the driver's own connections, including those that have been closed. */
    public List<Connection> connections() {
        return List.copyOf(connections);
    }

    private Connection open() throws SQLException {
        Connection connection = DriverManager.getConnection(url);
        connections.add(connection);
        return watch(Connection.class, connection, "");
    }

    private <T> T watch(Class<T> type, Object real, String preparedSql) {
        return proxy(type, (self, method, arguments) -> {
            String name = method.getName();
            String detail = arguments == null ? preparedSql : String.valueOf(arguments[0]);
            calls.add(new Call(name, detail));
            runOnce(before, name);
            Object result = forward(real, method, arguments);
            runOnce(after, name);
            return Statement.class.isAssignableFrom(method.getReturnType())
                    ? watch(method.getReturnType(), result, name.startsWith("prepare") ? detail : "")
                    : result;
        });
    }

    private static void runOnce(Map<String, Step> steps, String method) throws Exception {
        Step step = steps.remove(method);
        if (step != null) {
            step.run();
        }
    }

    private static Object forward(Object real, Method method, Object[] arguments) throws Throwable {
        try {
            return method.invoke(real, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        InvocationHandler withIdentity = (self, method, arguments) -> switch (method.getName()) {
            case "equals" -> self == arguments[0];
            case "hashCode" -> System.identityHashCode(self);
            case "toString" -> "a spy on a " + type.getSimpleName();
            default -> handler.invoke(self, method, arguments);
        };
        return type.cast(Proxy.newProxyInstance(DriverSpy.class.getClassLoader(), new Class<?>[] {type}, withIdentity));
    }
}
