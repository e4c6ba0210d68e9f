package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import io.github.scopedi.Key;
import io.github.scopedi.Provides;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The factory of a nullable definition may return null, and its object is then absent. */
class NullableTest {
    interface Sender {}

    static final class Sms implements Sender {}

    static final class Mail implements Sender {}

    private final List<String> log = new CopyOnWriteArrayList<>();

    private final Def<Sms> noSms = Def.of(Sms.class, deps -> {
                log.add("asked");
                return null;
            })
            .nullable();

    private ContainerBuilder builder(Def<?>... definitions) {
        return Container.builder().add(noSms).add(definitions);
    }

    record Tolerant(
            @Nullable Sms sms,
            Optional<Sms> optional,
            @Nullable Sender bySupertype,
            Provider<Optional<Sms>> later) {}

    @Test
    void optionalInjectionPointsAreEmpty() {
        Tolerant tolerant = builder(Def.wired(Tolerant.class)).build().get(Tolerant.class);

        assertThat(tolerant.sms()).isNull();
        assertThat(tolerant.optional()).isEmpty();
        assertThat(tolerant.bySupertype()).isNull();
        assertThat(tolerant.later().get()).isEmpty();
        assertThat(log).containsExactly("asked");
    }

    @Test
    void anObjectThatIsPresentIsLikeAnyOther() {
        Def<Sms> sms = Def.of(Sms.class, deps -> new Sms()).nullable().closeWith(closed -> log.add("closed"));
        try (Container app = app(sms, Def.wired(Tolerant.class))) {
            Tolerant tolerant = app.get(Tolerant.class);
            assertThat(tolerant.optional()).containsSame(tolerant.sms()).containsSame(app.get(sms));
        }
        assertThat(log).containsExactly("closed");
    }

    public static final class WithMembers {
        @Inject
        @Nullable
        @SuppressWarnings("UnnecessaryAssignment") // the value shows whether the field is set
        Sms field = new Sms();

        boolean called;

        public void send(@Nullable Sms sms) {
            called = sms == null;
        }
    }

    @Test
    void injectAndCallAcceptTheAbsenceToo() {
        Container app = builder().build();
        WithMembers object = app.inject(new WithMembers());
        app.call(object, "send");

        assertThat(object.field).isNull();
        assertThat(object.called).isTrue();
    }

    public static final class WithSettings {
        @Inject
        @Named("port")
        @Nullable
        Integer port;

        @Named("port")
        public String withoutNullable = "kept";
    }

    @Test
    void aNullableFieldDoesNotKeepTheObjectOfAnEarlierRequest() {
        Iterator<String> ports = Arrays.asList("25", null).iterator();
        Container app = app(Def.of(String.class, deps -> ports.next())
                .named("port")
                .in(Scope.REQUEST)
                .nullable());
        WithSettings object = new WithSettings();

        assertThat(app.subContainer().inject(object).port).isEqualTo(25);
        assertThat(app.subContainer().inject(object).port).isNull();
    }

    @Test
    void aPublicFieldWithoutNullableKeepsItsValue() {
        Container app = app(
                Def.of(String.class, deps -> null).named("port").nullable(),
                Def.wired(WithSettings.class).withPublicFields());

        assertThat(app.get(WithSettings.class).withoutNullable).isEqualTo("kept");
    }

    record WrappedProviders(
            List<Provider<@Nullable Sms>> list,
            Map<String, Provider<@Nullable Sms>> map,
            Optional<Provider<@Nullable Sms>> optional,
            List<Provider<Sms>> strict) {}

    @Test
    void aProviderInACollectionOrAnOptionalReturnsNullOnlyIfItsTypeSaysSo() {
        WrappedProviders providers =
                app(noSms.named("sms"), Def.wired(WrappedProviders.class)).get(WrappedProviders.class);

        assertThat(providers.list().get(0).get()).isNull();
        assertThat(providers.map().get("sms").get()).isNull();
        assertThat(providers.optional().orElseThrow().get()).isNull();
        fails(NOT_FOUND, providers.strict().get(0)::get);
    }

    record WithOptional(Optional<Mail> mail) {}

    @Test
    void anOptionalIsEmptyIfTheDefinitionOfTheWholeOptionalIsAbsent() {
        Container app =
                app(Def.of(new Key<Optional<Mail>>() {}, deps -> null).nullable(), Def.wired(WithOptional.class));

        assertThat(app.get(WithOptional.class).mail()).isEmpty();
    }

    record Gathering(List<Sender> list, Set<Sender> set, Map<String, Sender> map) {}

    @Test
    void collectionsAllAndFindLeaveItOut() {
        Mail mail = new Mail();
        Container app = app(noSms.named("sms"), Def.value(mail).named("mail"), Def.wired(Gathering.class));

        assertThat(app.get(Gathering.class))
                .isEqualTo(new Gathering(List.of(mail), Set.of(mail), Map.of("mail", mail)));
        assertThat(app.all(Sender.class)).containsExactly(mail);
        assertThat(app.find(Sms.class)).isEmpty();
        assertThat(app.unscoped().find(Sms.class)).isEmpty();
    }

    record Strict(Sms sms) {}

    record Top(@Nullable Strict strict) {}

    @Test
    void aRequiredDependencyThatIsAbsentIsAnErrorWithItsPathEvenBelowAnOptionalOne() {
        Container app = builder(Def.wired(Strict.class), Def.wired(Top.class)).build();

        assertThat(fails(NOT_FOUND, () -> app.get(Top.class)))
                .hasMessageContaining("Sms is absent")
                .satisfies(failure -> assertThat(failure.path()).containsExactly("Top", "Strict", "Sms"));
        fails(NOT_FOUND, () -> app.find(Strict.class));
        fails(NOT_FOUND, app::verify);
    }

    @Test
    void everyKindOfGetFails() {
        Def<Sms> named = noSms.named("sms");
        Def<Sms> user = Def.of(deps -> deps.get(named)).unshared();
        Container app = app(named, user);

        fails(NOT_FOUND, () -> app.get(named));
        fails(NOT_FOUND, () -> app.get(Sms.class));
        fails(NOT_FOUND, () -> app.get("sms"));
        fails(NOT_FOUND, () -> app.get("sms", Sender.class));
        fails(NOT_FOUND, () -> app.provider(named).get());
        fails(NOT_FOUND, () -> app.get(user));
        fails(NOT_FOUND, () -> app.get(user)); // the second time, the factory's handle is cached
    }

    record Providers(Provider<Sms> strict, @Nullable Provider<Sms> nullable, Provider<@Nullable Sms> ofNullable) {}

    @Test
    void aProviderReturnsNullOnlyIfItsInjectionPointSaysSo() {
        Container app = builder(Def.wired(Providers.class)).build();
        Providers providers = app.get(Providers.class);

        fails(NOT_FOUND, providers.strict()::get);
        assertThat(providers.nullable().get()).isNull();
        assertThat(providers.ofNullable().get()).isNull();
    }

    @Test
    void theFactoryIsAskedOnceInEachContainerOfItsScope() {
        Container app = app(noSms.in(Scope.REQUEST).eager());

        for (int i = 0; i < 2; i++) {
            try (Container request = app.subContainer()) {
                assertThat(request.find(Sms.class)).isEmpty();
                assertThat(request.subContainer().find(Sms.class)).isEmpty();
            }
        }

        assertThat(log).hasSize(2);
    }

    @Test
    void aThreadThatWaitsForTheFactoryDoesNotAskAgain() throws Exception {
        Gate gate = new Gate();
        Container app = app(Def.of(Sms.class, deps -> {
                    log.add("asked");
                    gate.pass();
                    return null;
                })
                .nullable());
        Task<Optional<Sms>> first = new Task<>(() -> app.find(Sms.class));
        gate.awaitReached();
        Task<Optional<Sms>> second = new Task<>(() -> app.find(Sms.class)).blocked();
        gate.open();

        assertThat(List.of(first.join(), second.join())).containsOnly(Optional.empty());
        assertThat(log).hasSize(1);
    }

    @Test
    void noHookDecoratorOrListenerRunsAndVerifyPasses() {
        Def<Sms> hooked = noSms.eager()
                .withLifecycle()
                .onInit(sms -> log.add("init"))
                .onSuccess(sms -> log.add("success"))
                .onFailure((sms, cause) -> log.add("failure"))
                .closeWith(sms -> log.add("close"));
        List<String> events = new CopyOnWriteArrayList<>();
        try (Container app = Container.builder()
                .add(hooked, Def.wired(Tolerant.class))
                .decorate(hooked, (inner, deps) -> {
                    log.add("decorator");
                    return new Sms();
                })
                .listen(new RecordingListener(events))
                .build()) {
            app.verify();
            assertThat(app.get(Tolerant.class).sms()).isNull();
            app.succeed();
            app.fail(new IllegalStateException());
        }

        assertThat(log).containsExactly("asked");
        assertThat(events).noneMatch(event -> event.contains("Sms"));
    }

    @Test
    void whatTheFactoryFetchedOrManagedIsStillClosed() {
        Container app = app(Def.of(Sms.class, deps -> {
                    deps.manage(new Fixtures.Resource("probe", log));
                    return null;
                })
                .nullable());
        assertThat(app.find(Sms.class)).isEmpty();

        app.close();

        assertThat(log).containsExactly("close probe");
    }

    @Test
    void aliasesAndChildrenSeeTheAbsence() {
        Container app = builder(Def.alias(Sender.class, noSms)).build();
        Container child = app.child("plugin", binder -> binder.add(Def.wired(Tolerant.class)));

        assertThat(app.find(Sender.class)).isEmpty();
        assertThat(child.get(Tolerant.class).bySupertype()).isNull();
    }

    record Settings(
            @Named("port") @IfMissing("25") int port,
            @Named("port") @IfMissing("none") String text,
            @Named("port") Optional<Integer> optional,
            @Named("port") @Nullable Provider<Integer> provider) {}

    @Test
    void anAbsentSettingGetsItsDefault() {
        Key<Long> wide = Key.of(Long.class).named("port");
        Container app = app(
                Def.of(String.class, deps -> null).named("port").nullable(),
                Def.alias(Long.class, wide),
                Def.wired(Settings.class));
        Settings settings = app.get(Settings.class);

        assertThat(List.of(settings.port(), settings.text(), settings.optional()))
                .containsExactly(25, "none", Optional.empty());
        assertThat(settings.provider().get()).isNull();
        assertThat(app.find(wide)).isEmpty();
        assertThat(app.find(Long.class)).isEmpty();
        fails(NOT_FOUND, () -> app.get(wide));
    }

    interface Other {
        /** Stands for the annotations of JSR 305 and Jakarta, which are not type annotations. */
        @Retention(RetentionPolicy.RUNTIME)
        @interface Nullable {}
    }

    static final class Features {
        @Provides
        @Singleton
        static @Nullable Sms sms() {
            return null;
        }

        @Provides
        @Other.Nullable
        static Mail mail() {
            return null;
        }

        @Provides
        static String undeclared() {
            return null;
        }
    }

    @Test
    void aProvidesMethodIsNullableWithEitherKindOfAnnotation() {
        Container app = Container.builder().provide(Features.class).build();

        assertThat(app.all(Sender.class)).isEmpty();
        assertThat(fails(BUILD_FAILED, () -> app.find(String.class))).hasMessageContaining("nullable()");
    }

    @Test
    void nullIsStillAFailureForADecoratorAndForAReplacementThatDoesNotDeclareIt() {
        Def<Mail> mail = Def.of(Mail.class, deps -> new Mail()).nullable();
        Container app = builder(mail)
                .decorate(mail, (inner, deps) -> null)
                .override(noSms, Def.of(Sms.class, deps -> null))
                .build();

        fails(BUILD_FAILED, () -> app.find(Mail.class));
        fails(BUILD_FAILED, () -> app.find(Sms.class));
    }

    @Test
    void aTestCanSwitchAFeatureOffWithAnOverride() {
        Container app = Container.builder()
                .add(Def.wired(Sms.class), Def.wired(Tolerant.class))
                .override(Sms.class, noSms)
                .build();

        assertThat(app.get(Tolerant.class).sms()).isNull();
    }

    @Test
    void onlyAFactoryCanBeNullable() {
        for (Def<Sms> definition : List.of(Def.wired(Sms.class), Def.value(new Sms()), Def.supplied(Sms.class))) {
            fails(INVALID, () -> app(definition.nullable()));
        }
    }
}
