package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static java.sql.Connection.TRANSACTION_SERIALIZABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

class SpringTest extends LibraryContract {
    private record OnSpring(DataSource source, TransactionTemplate transactions) implements Library {
        @Override
        public void insert(int id) {
            new JdbcTemplate(source).update(INSERT, id);
        }

        @Override
        public void transaction(Consumer<Library> work) {
            transactions.executeWithoutResult(status -> work.accept(this));
        }
    }

    @Override
    Library on(Connection connection) {
        return on(new SingleConnectionDataSource(connection, true));
    }

    @Override
    Library on(DataSource source) {
        return new OnSpring(source, new TransactionTemplate(new JdbcTransactionManager(source)));
    }

    @On.EachDatabase
    void nestedPropagationWorks() {
        assertNests(beginWithTemplate(
                template -> template.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED)));
    }

    @On.EachDatabase
    void anInnerNewTransactionCanBeUndoneAlone() {
        assertNests(beginWithTemplate(SpringTest::requireNew));
    }

    @On.EachDatabase
    void requiresNewIsNotIndependentSoUndoingTheOuterTransactionDoomsTheRequest() {
        Library spring = beginWithTemplate(SpringTest::requireNew);
        assertThatThrownBy(() -> spring.transaction(outer -> {
            outer.insert(1);
            outer.transaction(inner -> inner.insert(2));
            throw new Rejected();
        }));
        assertDoomed();
    }

    @On.EachDatabase
    void springsRollbackOnlyMarkUndoesOnlyItsTransaction() {
        Library spring = beginOn("DataSource");
        spring.insert(1);
        new TransactionTemplate(new JdbcTransactionManager(joining)).executeWithoutResult(status -> {
            spring.insert(2);
            status.setRollbackOnly();
        });
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void readOnlyTransactionsCanComeBeforeAndAfterAWrite() {
        Library readOnly = beginWithTemplate(template -> template.setReadOnly(true));
        JdbcTemplate jdbc = new JdbcTemplate(joining);
        readOnly.transaction(
                inside -> assertThat(jdbc.queryForList(IDS, Integer.class)).isEmpty());
        on(joining).transaction(inside -> inside.insert(1));
        readOnly.transaction(
                inside -> assertThat(jdbc.queryForList(IDS, Integer.class)).containsExactly(1));
        jdbc.update(INSERT, 2);
        assertStored();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aNewWritingTransactionWorksInsideAReadOnlyOne() {
        Library readOnly = beginWithTemplate(template -> template.setReadOnly(true));
        JdbcTemplate jdbc = new JdbcTemplate(joining);
        readOnly.transaction(inside -> {
            assertThat(jdbc.queryForList(IDS)).isEmpty();
            withTemplate(SpringTest::requireNew).transaction(inner -> inner.insert(1));
            assertThat(jdbc.queryForList(IDS)).hasSizeLessThan(2);
        });
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aSerialisableTransactionWorksIfItComesFirst() {
        Library spring = beginWithTemplate(template -> template.setIsolationLevel(TRANSACTION_SERIALIZABLE));
        spring.transaction(inside -> inside.insert(1));
        spring.transaction(inside -> inside.insert(2));
        assertStored();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aDuplicateKeyIsTranslatedAsOnAPlainPool() {
        Library spring = beginOn("DataSource");
        spring.insert(1);
        assertThrows(DuplicateKeyException.class, () -> spring.insert(1));
    }

    private static void requireNew(TransactionTemplate template) {
        template.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
    }

    private Library beginWithTemplate(Consumer<TransactionTemplate> settings) {
        begin();
        return withTemplate(settings);
    }

    private Library withTemplate(Consumer<TransactionTemplate> settings) {
        TransactionTemplate template = new TransactionTemplate(new JdbcTransactionManager(joining));
        settings.accept(template);
        return new OnSpring(joining, template);
    }
}
