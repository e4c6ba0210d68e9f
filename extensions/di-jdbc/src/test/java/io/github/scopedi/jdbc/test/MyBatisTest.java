package io.github.scopedi.jdbc.test;

import java.sql.Connection;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

class MyBatisTest extends LibraryContract {
    interface Items {
        @Insert("insert into item (id) values (#{id})")
        void insert(int id);
    }

    /** Opens a session for each write and for each transaction. */
    private record OnMyBatis(SqlSessionFactory sessions) implements Library {
        @Override
        public void insert(int id) {
            try (SqlSession session = sessions.openSession(true)) {
                session.getMapper(Items.class).insert(id);
            }
        }

        @Override
        public void transaction(Consumer<Library> work) {
            try (SqlSession session = sessions.openSession()) {
                new InSession(session).transaction(work);
            }
        }
    }

    private record InSession(SqlSession session) implements Library {
        @Override
        public void insert(int id) {
            session.getMapper(Items.class).insert(id);
        }

        @Override
        public void transaction(Consumer<Library> work) {
            work.accept(this);
            session.commit();
        }
    }

    @Override
    Library on(Connection connection) {
        return on(new SingleConnectionDataSource(connection, false));
    }

    @Override
    Library on(DataSource source) {
        return new OnMyBatis(sessions(source));
    }

    @On.EachDatabase
    void aSessionThatClosesWithoutCommitStoresNothing() {
        begin();
        try (SqlSession session = sessions(joining).openSession()) {
            session.getMapper(Items.class).insert(1);
        }
        assertSucceedsWith();
    }

    @On.EachDatabase
    void aBatchingSessionStoresItsRows() {
        begin();
        try (SqlSession session = sessions(joining).openSession(ExecutorType.BATCH)) {
            new InSession(session).transaction(inside -> List.of(1, 2).forEach(inside::insert));
        }
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aSessionOnTheInjectedConnectionNeverRollsBackAsTheManualWarns() {
        try (SqlSession session = sessions(joining).openSession(begin())) {
            session.getMapper(Items.class).insert(1);
            session.rollback();
        }
        assertSucceedsWith(1);
    }

    private static SqlSessionFactory sessions(DataSource source) {
        Configuration configuration = new Configuration(new Environment("test", new JdbcTransactionFactory(), source));
        configuration.addMapper(Items.class);
        return new SqlSessionFactoryBuilder().build(configuration);
    }
}
