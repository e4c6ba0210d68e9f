package io.github.scopedi.internal.plan;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.DataSources;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Type;

/**
 * Warns about a {@code DataSource} that would be closed with each request or session. That is almost always a mistake,
 * because a data source is usually a shared connection pool.
 */
final class DataSourceCheck {
    private DataSourceCheck() {}

    static void run(Node node, Blueprint blueprint) {
        if (isShortLived(node, blueprint) && mayBeClosed(node) && isDataSource(node) && !mayPassOnParameter(node)) {
            blueprint.warnings.warn(
                    node.isFloating()
                            ? WarningTexts.unscopedDataSource(node.toString())
                            : WarningTexts.shortLivedDataSource(node.toString(), node.scopeName()));
        }
    }

    /**
     * Returns whether the node's object is unscoped, or lives no longer than a session or a request. Other scopes
     * between the application and the request do not count, because a tenant may well have a pool of its own.
     */
    private static boolean isShortLived(Node node, Blueprint blueprint) {
        int request = blueprint.order.scopes.indexOf(Scope.REQUEST);
        return node.isFloating()
                || node.level == blueprint.order.scopes.indexOf(Scope.SESSION)
                || (node.level > 0 && node.level >= (request >= 0 ? request : blueprint.order.scopes.size() - 1));
    }

    /**
     * Returns whether the container may close the node's object without being told to. A definition with
     * {@code closeWith} says explicitly how to close its object, and so needs no warning.
     */
    private static boolean mayBeClosed(Node node) {
        if (node.hooks.keepOpen || node.hooks.closer != null) {
            return false;
        }
        // A factory may return a closeable subclass of its declared type.
        return node.origin instanceof Origin.OfFactory
                || node.origin instanceof Origin.Method
                || (node.origin.constructs() && AutoCloseable.class.isAssignableFrom(node.declaredClass));
    }

    private static boolean isDataSource(Node node) {
        for (Type type : node.definition().types()) {
            if (DataSources.isDataSource(Types.raw(type))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns whether the node is a method with a data source among its parameters. Such a method may only choose one
     * of the pools that it is given, and the container does not close a pool that is returned in that way.
     */
    private static boolean mayPassOnParameter(Node node) {
        return node.origin instanceof Origin.Method && node.declared().stream().anyMatch(DataSourceCheck::isDataSource);
    }
}
