package io.github.scopedi.jdbc.internal;

import java.lang.reflect.Method;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A {@code DatabaseMetaData} that forwards each call to the connection that the request has borrowed at that time. */
final class MetadataProxy extends JdbcProxy {
    private MetadataProxy(ConnectionHandle handle) {
        super(handle);
    }

    static DatabaseMetaData create(ConnectionHandle handle) {
        return new MetadataProxy(handle).createProxy(DatabaseMetaData.class);
    }

    @Override
    DatabaseMetaData target() throws SQLException {
        return handle.borrowForGetter().connection.getMetaData();
    }

    @Override
    @Nullable
    Object call(Method method, Object[] arguments) throws SQLException {
        handle.requireOpen();
        if (method.getName().equals("getConnection")) {
            return handle;
        } else if (method.getReturnType() != ResultSet.class) {
            return forward(method, arguments);
        }
        // The driver runs a query, which has to see the transaction's own tables and settings.
        Transaction transaction = request.beforeStatement(handle);
        request.afterStatement(handle, transaction, SqlText.READ, Impact.READS);
        Object rows = forward(method, arguments);
        return rows == null ? null : ResultSetProxy.ofMetadata(handle, transaction.borrowed, (ResultSet) rows);
    }

    @Override
    public String toString() {
        return "the metadata of " + handle;
    }
}
