package io.github.scopedi.jdbc.internal;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Tags;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;

/**
 * The definitions that one {@code JdbcModule} adds to one application, and the checks that run when the application
 * starts.
 */
public final class JdbcDefinitions {
    private final ModuleOptions options;
    private final Set<String> loggedWarnings = ConcurrentHashMap.newKeySet();

    /**
     * The participant has its own definition, so that a decorator of the {@code Connection} does not hide the
     * transaction.
     */
    private final Def<ConnectionParticipant> participant;

    private JdbcDefinitions(ModuleOptions options) {
        this.options = options;
        this.participant = Def.<ConnectionParticipant>of(this::enlist)
                .in(Scope.REQUEST)
                .tagged(Tags.PARTICIPANT)
                .tagged(Tags.INFRASTRUCTURE);
    }

    public static void addTo(Binder binder, ModuleOptions options) {
        new JdbcDefinitions(options).addTo(binder);
    }

    private void addTo(Binder binder) {
        binder.add(participant);
        binder.add(Def.of(options.connectionKey(), deps -> deps.get(participant).openInjectedHandle())
                .in(Scope.REQUEST)
                .keepOpen());
        if (options.hasJoiningDataSource()) {
            // The definition is eager, because the container tracks each thread's current request only after
            // Containers.currentRequest has been called.
            binder.add(Def.of(DataSource.class, this::createJoiningDataSource).eager());
        }
        binder.onStart(started -> check(started.container()));
    }

    private ConnectionParticipant enlist(Resolver deps) throws Exception {
        ConnectionSource source = new ConnectionSource(deps.provider(options.pool()), loggedWarnings);
        ConnectionParticipant created =
                new ConnectionParticipant(new RequestConnection(deps.container(), options, source));
        Containers.enlist(deps, created);
        return created;
    }

    private DataSource createJoiningDataSource(Resolver deps) {
        return new JoiningDataSource(
                deps.provider(options.pool()), Containers.currentRequest(deps.container()), participant);
    }

    private void check(Container application) {
        requirePool(application);
        if (options.usesUnnamedDataSource()) {
            warnOfClassesThatBypassTheTransaction(application);
        }
    }

    private void requirePool(Container application) {
        if (!application.defines(options.pool())) {
            throw new DIException(DIException.Kind.NOT_FOUND, Messages.noPool(options.pool()));
        }
        application.provider(options.pool()); // throws if several definitions fit, and creates nothing
    }

    private void warnOfClassesThatBypassTheTransaction(Container application) {
        List<String> classes = DataSourceUsers.wiredClasses(application);
        if (!classes.isEmpty()) {
            Containers.warn(application, Messages.bypassing(classes));
        }
    }
}
