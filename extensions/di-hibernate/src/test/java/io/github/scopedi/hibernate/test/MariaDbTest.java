package io.github.scopedi.hibernate.test;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/** Runs those tests again on MariaDB in which its errors, its locks or its isolation level could make a difference. */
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
