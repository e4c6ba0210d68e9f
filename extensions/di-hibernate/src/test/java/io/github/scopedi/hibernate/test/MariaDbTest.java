package io.github.scopedi.hibernate.test;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/** Repeats on MariaDB the tests for which MariaDB's errors, locks or isolation level could make a difference. */
@Tag("system")
@Tag(TheatreTest.MARIADB)
class MariaDbTest {
    @Nested
    class Commits extends CommitTest {}

    @Nested
    class PlainJdbc extends PlainJdbcTest {}

    @Nested
    class Rollbacks extends RollbackTest {}

    @Nested
    class Caches extends CacheTest {}

    @Nested
    class Threads extends ThreadsTest {}
}
