package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Factory;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Task;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tenant that is shutting down admits no more requests. The application's shutdown does not have that effect. */
class TenantShutdownTest {
    private static final Scope TENANT = new Scope("tenant");

    private final List<String> log = new CopyOnWriteArrayList<>();
    private volatile Factory<Container> finder;
    private final Container app = Container.builder()
            .lazyScope(TENANT, deps -> finder.create(deps))
            .add(
                    resource("pool", log).in(TENANT),
                    resource("cache", log).in(TENANT),
                    resource("connection", log, "pool").in(Scope.REQUEST))
            .build();
    private final Container tenant = app.open(TENANT, none -> {});

    TenantShutdownTest() {
        finder = deps -> tenant;
    }

    private Container requestThatHoldsTheTenant() {
        Container request = app.subContainer();
        request.get("pool");
        return request;
    }

    private static Task<Boolean> shutDown(Container container) {
        return new Task<>(() -> container.shutdown(Duration.ofDays(1))).blocked();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "cache", "connection"})
    void aNewRequestIsRefusedAndDoesNotDelayTheShutdown(String name) throws Exception {
        Container holding = requestThatHoldsTheTenant();
        Task<Boolean> stopping = shutDown(tenant);

        Container late = app.subContainer();
        fails(CLOSED, () -> late.get(name));
        fails(CLOSED, () -> late.subContainer().get(name));
        assertThat(tenant.openSubContainers()).isOne();

        holding.close();
        assertThat(stopping.join()).isTrue();
        assertThat(late.isClosed()).isFalse();
        assertThat(log).containsExactly("close pool");
    }

    @Test
    void anOlderRequestThatHasNotFoundTheTenantYetIsRefusedToo() throws Exception {
        Container older = app.subContainer();
        Container job = tenant.subContainer();
        Task<Boolean> stopping = shutDown(tenant);

        fails(CLOSED, () -> older.get("pool"));

        job.close();
        assertThat(stopping.join()).isTrue();
    }

    @Test
    void aRequestWhoseFinderWasRunningWhenTheShutdownBeganIsRefused() throws Exception {
        Container holding = requestThatHoldsTheTenant();
        Gate gate = new Gate();
        finder = deps -> {
            gate.pass();
            return tenant;
        };
        Task<Object> finding = new Task<>(() -> app.subContainer().get("pool"));
        gate.awaitReached();
        Task<Boolean> stopping = shutDown(tenant);
        gate.open();

        fails(CLOSED, finding::join);
        holding.close();
        assertThat(stopping.join()).isTrue();
    }

    @Test
    void aRequestThatHoldsTheTenantGoesOnAndMayCreateItsObjects() throws Exception {
        Container holding = requestThatHoldsTheTenant();
        Task<Boolean> stopping = shutDown(tenant);

        holding.get("connection");
        assertThat(holding.subContainer().get("cache")).isSameAs(tenant.get("cache"));

        holding.close();
        assertThat(stopping.join()).isTrue();
        assertThat(log).containsExactly("close connection", "close cache", "close pool");
    }

    @Test
    void aRefusedRequestFindsTheReplacementOnItsNextGet() throws Exception {
        Container holding = requestThatHoldsTheTenant();
        Task<Boolean> stopping = shutDown(tenant);
        Container late = app.subContainer();
        fails(CLOSED, () -> late.get("pool"));

        Container replacement = app.open(TENANT, none -> {});
        finder = deps -> replacement;
        assertThat(late.get("pool")).isSameAs(replacement.get("pool"));
        assertThat(holding.get("pool")).isSameAs(tenant.get("pool"));

        holding.close();
        assertThat(stopping.join()).isTrue();
    }

    @Test
    void whileTheApplicationShutsDownItsRequestsStillFindOrOpenTheirTenant() throws Exception {
        Container finding = app.subContainer();
        Container opening = app.subContainer();
        Container findingTheNewOne = app.subContainer();
        Task<Boolean> stopping = shutDown(app);

        assertThat(finding.get("pool")).isSameAs(tenant.get("pool"));
        AtomicReference<Container> opened = new AtomicReference<>();
        finder = deps -> {
            opened.set(deps.container().open(TENANT, none -> {}));
            return opened.get();
        };
        Object pool = opening.get("pool");
        finding.close();
        finder = deps -> opened.get();
        assertThat(findingTheNewOne.get("pool")).isSameAs(pool);

        opening.close();
        findingTheNewOne.close();
        assertThat(stopping.join()).isTrue();
        assertThat(log).containsExactly("close pool", "close pool");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTenantThatShutsDownRefusesRequestsAlsoWhileTheApplicationShutsDown(boolean tenantFirst) throws Exception {
        Container holding = requestThatHoldsTheTenant();
        Container late = app.subContainer();
        Task<Boolean> first = shutDown(tenantFirst ? tenant : app);
        Task<Boolean> second = shutDown(tenantFirst ? app : tenant);

        fails(CLOSED, () -> late.get("pool"));

        late.close();
        holding.close();
        assertThat(List.of(first.join(), second.join())).containsOnly(true);
    }
}
