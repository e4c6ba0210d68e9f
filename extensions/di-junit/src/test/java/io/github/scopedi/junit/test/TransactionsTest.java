package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a test commits, and which warnings are logged. */
class TransactionsTest {
    private static final Logger LOGGER = Logger.getLogger("io.github.scopedi");
    private static final List<Scope> SCOPES = List.of(Scope.APP, Scope.SESSION, Scope.REQUEST, Scope.SUB_REQUEST);

    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @BeforeEach
    void recordTheLog() {
        LOGGER.setFilter(entry -> !warnings.add(entry.getMessage()));
    }

    @AfterEach
    void restoreTheLog() {
        LOGGER.setFilter(null);
    }

    /** Has one transaction in each scope, under the name of that scope. */
    static final class Transactions implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.lazyScope(Scope.SESSION, deps -> {
                        throw new IllegalStateException("there is no request");
                    })
                    .add(Def.supplied(Integer.class));
            for (Scope scope : SCOPES) {
                binder.add(Def.of(deps -> new Object())
                        .named(scope.name())
                        .in(scope)
                        .onSuccess(unused -> ShopModule.JOURNAL.add("commit " + scope.name())));
            }
        }
    }

    @DITest(Transactions.class)
    static class Uncommitted {
        @Test
        void writes(Container request) {
            Stream.of(Scope.APP, Scope.SESSION, Scope.REQUEST).map(Scope::name).forEach(request::get);
            request.afterSuccess(() -> ShopModule.JOURNAL.add("mail"));
            request.afterClose(() -> ShopModule.JOURNAL.add("audit"));
        }
    }

    @Test
    void aTestThatCommitsNothingIsNotWarnedOf() {
        assertThat(Outcome.of(Uncommitted.class).assertPassed(1).journal()).containsExactly("audit");
        assertThat(warnings).isEmpty();
    }

    @DITest(Transactions.class)
    static class OpensAContainer {
        @Test
        void writes(Container request) {
            request.subContainer().get(Scope.SUB_REQUEST.name());
        }
    }

    @Test
    void aContainerThatTheTestOpensItselfStillWarns() {
        Outcome.of(OpensAContainer.class).assertPassed(1);

        assertThat(warnings).singleElement().asString().contains("sub-request container");
    }

    @DITest(Transactions.class)
    static class RunsAUnit {
        @Replaces
        Integer userId = 7;

        @Inject
        UnitOfWork units;

        @Test
        void writes(Container request) {
            units.with(Integer.class, 8).run(unit -> {
                assertThat(unit.get(Integer.class)).isEqualTo(userId);
                assertThat(unit.get(Scope.SESSION.name())).isSameAs(request.get(Scope.SESSION.name()));
                assertThat(unit.get(Scope.REQUEST.name())).isNotSameAs(request.get(Scope.REQUEST.name()));
            });
        }
    }

    @Test
    void aUnitCommitsAndHasTheTestsSessionAndReplacements() {
        assertThat(Outcome.of(RunsAUnit.class).assertPassed(1).journal()).containsExactly("commit request");
        assertThat(warnings).isEmpty();
    }
}
