package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

class JdbiTest extends LibraryContract {
    private record OnJdbi(Jdbi jdbi) implements Library {
        @Override
        public void insert(int id) {
            jdbi.useHandle(handle -> handle.execute(INSERT, id));
        }

        @Override
        public void transaction(Consumer<Library> work) {
            // Jdbi binds the handle to the thread, so the work finds it again.
            jdbi.useTransaction(handle -> work.accept(this));
        }
    }

    @Override
    Library on(Connection connection) {
        return new OnJdbi(Jdbi.create(connection));
    }

    @Override
    Library on(DataSource source) {
        return new OnJdbi(Jdbi.create(source));
    }

    @On.EachDatabase
    void jdbisSavepointsWork() {
        Jdbi.create(begin()).useTransaction(handle -> {
            handle.execute(INSERT, 1);
            handle.savepoint("step");
            handle.execute(INSERT, 2);
            handle.rollbackToSavepoint("step");
        });
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aSerialisableTransactionWorksIfItComesFirstAndThrowsLater() {
        begin();
        Jdbi jdbi = Jdbi.create(joining);
        jdbi.useTransaction(TransactionIsolationLevel.SERIALIZABLE, handle -> handle.execute(INSERT, 1));
        request.succeed();
        on(joining).insert(2);
        assertThatThrownBy(() -> jdbi.useTransaction(
                        TransactionIsolationLevel.SERIALIZABLE, handle -> handle.execute(INSERT, 3)))
                .hasCauseInstanceOf(SQLException.class);
        assertFailureLeaves(1);
        log.take();
    }

    @On.EachDatabase
    void afterCommitFiresBeforeTheRealCommitAsTheManualWarns() {
        List<List<Integer>> storedAtTheCallback = new ArrayList<>();
        Jdbi.create(begin()).useTransaction(handle -> {
            handle.execute(INSERT, 1);
            handle.afterCommit(() -> storedAtTheCallback.add(database.numbers(IDS)));
        });
        assertThat(storedAtTheCallback).containsExactly(List.of());
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aPreparedBatchIsStored() {
        begin();
        Jdbi.create(joining)
                .useHandle(handle -> handle.prepareBatch(INSERT).add(1).add(2).execute());
        assertSucceedsWith(1, 2);
    }
}
