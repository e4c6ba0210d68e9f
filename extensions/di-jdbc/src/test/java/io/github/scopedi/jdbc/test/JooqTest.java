package io.github.scopedi.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;

class JooqTest extends LibraryContract {
    private static final Table<?> ITEM = DSL.table(DSL.unquotedName("item"));
    private static final Field<Integer> ID = DSL.field(DSL.unquotedName("id"), Integer.class);

    static {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
    }

    private record OnJooq(DSLContext jooq) implements Library {
        @Override
        public void insert(int id) {
            jooq.insertInto(ITEM, ID).values(id).execute();
        }

        @Override
        public void transaction(Consumer<Library> work) {
            jooq.transaction(inside -> work.accept(new OnJooq(inside.dsl())));
        }
    }

    @Override
    Library on(Connection connection) {
        return new OnJooq(DSL.using(connection, sqlDialect()));
    }

    @Override
    Library on(DataSource source) {
        return new OnJooq(DSL.using(source, sqlDialect()));
    }

    @On.EachDatabase
    @On.EachOf({"connection", "DataSource"})
    void nestedTransactionsWork(String route) {
        assertNests(beginOn(route));
    }

    @On.EachDatabase
    void anInsertThatReturnsItsRowIsUndoneWithItsTransaction() {
        DSLContext jooq = DSL.using(begin());
        assertThrows(
                Rejected.class,
                () -> jooq.transaction(inside -> {
                    assertThat(inside.dsl()
                                    .insertInto(ITEM, ID)
                                    .values(1)
                                    .returningResult(ID)
                                    .fetchOne(ID))
                            .isOne();
                    throw new Rejected();
                }));
        assertSucceedsWith();
    }

    @On.EachDatabase
    void usingTheOuterContextInsideATransactionThatIsUndoneNeverLosesItsRow() {
        Library outer = beginOn("DataSource");
        assertThrows(
                Rejected.class,
                () -> outer.transaction(inside -> {
                    inside.insert(1);
                    insertAndReject(outer, 2);
                }));
        assertDoomed();
    }

    private SQLDialect sqlDialect() {
        return dialect(SQLDialect.H2, SQLDialect.POSTGRES, SQLDialect.MARIADB);
    }
}
