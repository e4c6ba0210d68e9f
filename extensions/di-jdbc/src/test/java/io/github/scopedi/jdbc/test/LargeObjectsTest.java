package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;

/**
 * A write through a LOB belongs to the block of the handle that has read the LOB. The stored LOB starts with one byte.
 */
class LargeObjectsTest extends DatabaseTest {
    private Connection reader;
    private ResultSet row;

    @BeforeEach
    void readTheLobInABlock() throws SQLException {
        database.execute(
                "drop table if exists document",
                "create table document (body " + dialect("blob", "oid", "blob") + ")",
                "insert into document values (" + dialect("X'61'", "lo_from_bytea(0, 'a')", "'a'") + ")");
        begin();
        reader = joining.getConnection();
        reader.setAutoCommit(false);
        row = reader.createStatement().executeQuery("select body from document");
        assertThat(row.next()).isTrue();
    }

    @On.Postgres
    @On.EachOf({"setBytes", "stream"})
    void aCommittedBlockStoresItsWrite(String how) throws Exception {
        write(how);
        reader.commit();

        assertSucceedsWith();
        assertThat(storedLength()).isEqualTo(2);
    }

    @On.Postgres
    @On.EachOf({"setBytes", "stream", "truncate", "truncate a Clob"})
    void rollbackUndoesTheWriteAlthoughAnotherHandleHasRead(String how) throws Exception {
        write(how);
        ids(joining.getConnection());
        reader.rollback();

        assertSucceedsWith();
        assertThat(storedLength()).isOne();
    }

    @On.Postgres
    @On.EachOf({"setBytes", "stream"})
    void aRollbackThatWouldUndoTheWriteOfAnotherHandleDoomsTheTransaction(String how) throws Exception {
        Connection other = blockThatWrote();
        write(how);
        other.rollback();
        reader.commit();

        assertDoomed();
        assertThat(storedLength()).isOne();
    }

    @On.Postgres
    void aStreamThatWasOpenedBeforeTheBlockOfAnotherHandleLosesNoWrite() throws Exception {
        OutputStream stream = row.getBlob(1).setBinaryStream(1);
        Connection other = blockThatWrote();
        stream.write(new byte[2]);
        stream.flush();
        other.rollback();
        reader.commit();

        assertDoomed();
    }

    @On.Postgres
    void aBlockThatWroteAndIsStillOpenFailsTheRequest() throws Exception {
        write("setBytes");

        assertDoomed();
        assertThat(storedLength()).isOne();
    }

    @On.Postgres
    void aWriteAfterTheRequestHasEndedIsRefused() throws SQLException {
        Blob blob = row.getBlob(1);
        assertSucceedsWith();

        assertThat(refused(() -> blob.setBytes(1, new byte[2])).getMessage()).contains("UnitOfWork");
    }

    @On.EachDatabase
    void readingALobDoesNotPreventTheRollbackOfAnotherHandle() throws SQLException {
        Connection other = blockThatWrote();
        assertThat(row.getBlob(1).getBytes(1, 1)).containsExactly('a');
        other.rollback();

        assertSucceedsWith();
    }

    @On.H2
    void h2RefusesAWriteThroughALobThatWasRead() {
        refused(() -> write("setBytes"));

        assertSucceedsWith();
        assertThat(storedLength()).isOne();
    }

    @On.MariaDb
    void mariaDbWritesOnlyToItsCopyOfALob() throws Exception {
        write("setBytes");
        reader.commit();

        assertSucceedsWith();
        assertThat(storedLength()).isOne();
    }

    private Connection blockThatWrote() throws SQLException {
        Connection other = joining.getConnection();
        other.setAutoCommit(false);
        insert(other, 1);
        return other;
    }

    private void write(String how) throws SQLException, IOException {
        switch (how) {
            case "setBytes" -> row.getBlob(1).setBytes(1, new byte[2]);
            case "truncate" -> row.getBlob(1).truncate(0);
            case "truncate a Clob" -> row.getClob(1).truncate(0);
            default -> {
                try (OutputStream stream = row.getBlob(1).setBinaryStream(1)) {
                    stream.write(new byte[2]);
                }
            }
        }
    }

    private int storedLength() {
        String body = dialect("body", "lo_get(body)", "body");
        return database.numbers("select octet_length(" + body + ") from document")
                .get(0);
    }
}
