package io.github.scopedi.hibernate.test;

import io.github.scopedi.jdbc.databases.Database;
import io.github.scopedi.jdbc.databases.Pool;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Table;
import jakarta.persistence.Transient;
import jakarta.persistence.Version;
import java.net.URI;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import javax.cache.CacheManager;
import javax.cache.Caching;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.cfg.Configuration;

/** The entities of the tests, and their factories. */
final class Theatre {
    private static final Map<Database, SessionFactory> FACTORIES = new EnumMap<>(Database.class);
    private static final Map<Database, Pool> POOLS = new EnumMap<>(Database.class);

    /** Hibernate's logger. The field keeps the logger, and so its settings, from being collected. */
    static final Logger LOG = Logger.getLogger("org.hibernate");

    static {
        LOG.setUseParentHandlers(false);
    }

    private Theatre() {}

    /**
     * Returns the factory that the tests of one database share. The factory has a pool of its own, which no session may
     * use.
     */
    static SessionFactory factory(Database database) {
        return FACTORIES.computeIfAbsent(
                database,
                key -> cachingConfiguration(key, key.name())
                        .setProperty("hibernate.hbm2ddl.auto", "create-only")
                        .setProperty("hibernate.cache.use_query_cache", "true")
                        .buildSessionFactory());
    }

    /** Returns the settings for a factory with a second-level cache of its own, but without a query cache. */
    static Configuration cachingConfiguration(Database database, String cacheName) {
        Configuration configuration = configuration(database)
                .setProperty("hibernate.cache.use_second_level_cache", "true")
                .setProperty("hibernate.javax.cache.missing_cache_strategy", "create");
        CacheManager caches = Caching.getCachingProvider().getCacheManager(URI.create(cacheName), null);
        configuration.getProperties().put("hibernate.javax.cache.cache_manager", caches);
        return configuration;
    }

    static Pool factoryPool(Database database) {
        return POOLS.computeIfAbsent(database, key -> new Pool(Pool.Kind.HIKARI, key.url(), Pool.Settings.DEFAULT));
    }

    /** Returns the settings for a factory without a cache. */
    static Configuration configuration(Database database) {
        Configuration configuration = new Configuration()
                .addAnnotatedClass(Hall.class)
                .addAnnotatedClass(Seat.class)
                .addAnnotatedClass(Poster.class)
                .addAnnotatedClass(Play.class)
                .addAnnotatedClass(Genre.class)
                .setProperty("hibernate.cache.use_second_level_cache", "false")
                .setProperty("hibernate.generate_statistics", "true")
                .setProperty("hibernate.jdbc.batch_size", "10");
        configuration
                .getProperties()
                .put(
                        "jakarta.persistence.nonJtaDataSource",
                        factoryPool(database).dataSource());
        return configuration;
    }

    @Entity(name = "Hall")
    @Table(name = "hall")
    public static class Hall {
        @Id
        int id;

        int capacity;

        @Version
        int version;

        @OneToMany(mappedBy = "hall", cascade = CascadeType.ALL)
        List<Seat> seats = new ArrayList<>();

        /** What a test does in the middle of a flush. */
        @Transient
        Runnable beforeUpdate = () -> {};

        /** What a test does in the middle of {@code persist}. */
        @Transient
        Runnable beforePersist = () -> {};

        /** What a test does when a flush has added the insert to its batch. */
        @Transient
        Runnable afterInsert = () -> {};

        public Hall() {}

        Hall(int id) {
            this.id = id;
        }

        public int capacity() {
            return capacity;
        }

        @PrePersist
        void beforePersist() {
            beforePersist.run();
        }

        @PostPersist
        void afterInsert() {
            afterInsert.run();
        }

        @PreUpdate
        void beforeUpdate() {
            beforeUpdate.run();
        }
    }

    @Entity(name = "Seat")
    @Table(name = "seat")
    public static class Seat {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Integer id;

        @ManyToOne(fetch = FetchType.LAZY)
        Hall hall;

        @ManyToOne(fetch = FetchType.LAZY)
        Poster poster;

        public Seat() {}

        Seat(Hall hall) {
            this.hall = hall;
        }
    }

    /** A poster with a caption is always dirty, because {@link Caption} has no {@code equals}. */
    @Entity(name = "Poster")
    @Table(name = "poster")
    public static class Poster {
        @Id
        int id;

        @Convert(converter = CaptionConverter.class)
        Caption caption;

        public Poster() {}

        Poster(int id, Caption caption) {
            this.id = id;
            this.caption = caption;
        }
    }

    public static class Caption {}

    public static class CaptionConverter implements AttributeConverter<Caption, String> {
        @Override
        public String convertToDatabaseColumn(Caption caption) {
            return caption == null ? null : "Hamlet";
        }

        @Override
        public Caption convertToEntityAttribute(String text) {
            return text == null ? null : new Caption();
        }
    }

    @Entity(name = "Play")
    @Table(name = "play")
    @Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = "play")
    public static class Play {
        @Id
        int id;

        int price;

        public Play() {}

        Play(int id, int price) {
            this.id = id;
            this.price = price;
        }

        public int price() {
            return price;
        }
    }

    @Entity(name = "Genre")
    @Table(name = "genre")
    @Cache(usage = CacheConcurrencyStrategy.NONSTRICT_READ_WRITE, region = "genre")
    public static class Genre {
        @Id
        int id;

        int price;

        public Genre() {}
    }
}
