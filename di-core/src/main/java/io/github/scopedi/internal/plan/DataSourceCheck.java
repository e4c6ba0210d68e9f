package io.github.scopedi.internal.plan;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.DataSources;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Type;

/** Warns of a {@code DataSource} that would be closed with each request or session, since it is usually a shared pool. */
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

    /** A tenant may well have a pool of its own, so the scopes between the application and the request do not count. */
    private static boolean isShortLived(Node node, Blueprint blueprint) {
        int request = blueprint.order.scopes.indexOf(Scope.REQUEST);
        return node.isFloating()
                || node.level == blueprint.order.scopes.indexOf(Scope.SESSION)
                || (node.level > 0 && node.level >= (request >= 0 ? request : blueprint.order.scopes.size() - 1));
    }

    /** A definition with {@code closeWith} has said how its object is to be closed, and so needs no warning. */
    private static boolean mayBeClosed(Node node) {
        if (node.hooks.keepOpen || node.hooks.closer != null) {
            return false;
        }
        // A factory may return a closeable subclass of its declared type.
        return node.origin instanceof Origin.Lambda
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

    /** A method that chooses among the pools that it is given only passes them on, and the container closes none of them. */
    private static boolean mayPassOnParameter(Node node) {
        return node.origin instanceof Origin.Method && node.declared().stream().anyMatch(DataSourceCheck::isDataSource);
    }
}
