package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.Scope.SESSION;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Which session and tenant a unit of work has. */
class UnitsAndLazyScopesTest extends TransactionFixture {
    private static final Scope TENANT = new Scope("tenant");

    /** What a request knows of its tenant, as a header would tell it. */
    private final Def<Container> header = Def.supplied(Container.class).named("header");

    private final Def<Resource> schema = resource("schema", log).in(TENANT);
    private final Def<Resource> cart = resource("cart", log).in(SESSION);
    private final AtomicInteger finds = new AtomicInteger();

    private volatile Factory<Container> tenantFinder = deps -> deps.get(header);
    private volatile Container session;

    private final Container app = builder(header, schema, cart, order)
            .lazyScope(SESSION, deps -> session)
            .lazyScope(TENANT, deps -> {
                finds.incrementAndGet();
                return tenantFinder.create(deps);
            })
            .build();
    private final Container tenant = app.open(TENANT, none -> {});
    private final Container otherTenant = app.open(TENANT, none -> {});
    private final Container request = app.subContainer().supply(header, tenant);

    UnitsAndLazyScopesTest() {
        session = app.open(SESSION, none -> {});
    }

    private Resource schemaOf(UnitOfWork units) {
        return units.call(unit -> unit.get(schema));
    }

    private CompletableFuture<Resource> submitFrom(Container origin) {
        return origin.unitOfWork().submit(later, unit -> unit.get(schema));
    }

    @Test
    void aRequestsUnitHasTheTenantAndSessionThatTheRequestHasFound() {
        Resource ofRequest = request.get(schema);
        Resource cartOfRequest = request.get(cart);
        session = app.open(SESSION, none -> {});

        request.subContainer().unitOfWork().run(unit -> {
            assertThat(unit.get(schema)).isSameAs(ofRequest);
            assertThat(unit.get(cart)).isSameAs(cartOfRequest);
        });

        assertThat(finds).hasValue(1);
    }

    @Test
    void aTenantThatIsNotFoundYetIsFoundOnceByTheRequestsFinder() throws Exception {
        request.unitOfWork().run(unit -> unit.get(order));
        assertThat(finds).hasValue(0);

        Resource found = new Task<>(() -> schemaOf(request.unitOfWork().with(header, otherTenant))).join();

        assertThat(found).isSameAs(tenant.get(schema)).isSameAs(request.get(schema));
        assertThat(finds).hasValue(1);
    }

    @Test
    void theFailureOfTheRequestsFinderReachesTheUnit() {
        tenantFinder = deps -> throwFailure();

        assertThat(fails(BUILD_FAILED, () -> schemaOf(request.unitOfWork())))
                .cause()
                .isSameAs(failure);
    }

    @Test
    void aFinderMayRunAUnitThatDoesNotNeedTheTenant() {
        tenantFinder = deps -> deps.get(UnitOfWork.class).call(unit -> tenant);

        assertThat(schemaOf(request.unitOfWork())).isSameAs(tenant.get(schema));
    }

    @Test
    void aFinderWhoseUnitNeedsTheTenantIsACycle() {
        tenantFinder = deps -> {
            schemaOf(deps.get(UnitOfWork.class));
            return tenant;
        };

        fails(CYCLE, () -> request.get(schema));
    }

    @Test
    void aSubmittedUnitHoldsTheTenantFromTheCallOfSubmit() {
        Resource ofRequest = request.get(schema);
        CompletableFuture<Resource> future = submitFrom(request);

        request.close();
        tenant.delete();
        assertThat(tenant.isClosed()).isFalse();
        queue.remove().run();

        assertThat(future).isCompletedWithValue(ofRequest);
        assertThat(log).containsExactly("close schema");
    }

    @Test
    void aCancelledUnitReleasesItsTenant() {
        CompletableFuture<Resource> future = submitFrom(tenant);
        tenant.delete();
        assertThat(tenant.isClosed()).isFalse();

        future.cancel(false);

        assertThat(tenant.isClosed()).isTrue();
    }

    @Test
    void aSubmittedUnitHasTheTenantThatItsRequestFoundLater() {
        CompletableFuture<Resource> future = submitFrom(request);
        Resource ofRequest = request.get(schema);
        request.close();

        queue.remove().run();

        assertThat(future).isCompletedWithValue(ofRequest);
    }

    @Test
    void noFinderRunsAfterTheRequestHasEnded() {
        UnitOfWork units = request.unitOfWork();
        request.close();

        assertThat(fails(CLOSED, () -> schemaOf(units)))
                .hasMessageContaining("ended before it had looked that container up");
        assertThat(finds).hasValue(0);
    }

    @Test
    void aRequestThatEndsUnderItsFinderLeavesTheUnitWithoutATenant() throws Exception {
        Gate gate = new Gate();
        tenantFinder = deps -> {
            gate.pass();
            return tenant;
        };
        Task<Resource> worker = new Task<>(() -> schemaOf(request.unitOfWork()));
        gate.awaitReached();

        request.close();
        gate.open();

        assertThat(fails(CLOSED, worker::join)).hasMessageContaining("ended before it had looked that container up");
        tenant.delete();
        assertThat(tenant.isClosed()).isTrue();
    }

    @Test
    void aUnitInACallbackHasWhatTheRequestOrAnEarlierUnitFoundEvenIfThatWasDeleted() {
        Resource ofRequest = request.get(cart);
        Resource ofUnit = schemaOf(request.unitOfWork());
        request.afterClose(() -> request.unitOfWork().run(unit -> {
            assertThat(unit.get(cart)).isSameAs(ofRequest);
            assertThat(unit.get(schema)).isSameAs(ofUnit);
            log.add("audit");
        }));
        session.delete();
        tenant.delete();

        request.close();

        assertThat(log).containsExactly("audit", "close cart", "close schema");
    }

    @Test
    void afterALogoutTheUnitOfAnOpenRequestHasTheNewSession() {
        request.get(cart);
        session.delete();
        session = app.open(SESSION, none -> {});

        request.unitOfWork().run(unit -> assertThat(unit.get(cart)).isSameAs(session.get(cart)));
    }

    @Test
    void theUnitOfAnEndedRequestFailsOnlyIfItNeedsTheTenantThatHasClosed() {
        request.get(schema);
        UnitOfWork units = request.unitOfWork();
        request.close();
        tenant.close();

        units.run(unit -> unit.get(order));

        assertThat(log).contains("commit order");
        assertThat(fails(CLOSED, () -> schemaOf(units))).hasMessageContaining("has closed");
    }

    @Test
    void aUnitPassesItsTenantOnToItsOwnUnits() {
        for (Container origin : List.of(request, tenant)) {
            origin.unitOfWork()
                    .run(outer -> assertThat(schemaOf(outer.unitOfWork())).isSameAs(tenant.get(schema)));
        }

        assertThat(finds).hasValue(1);
    }

    @Test
    void aChainOfUnitsDoesNotKeepItsEarlierUnitsAlive() {
        List<WeakReference<Container>> first = new ArrayList<>();

        UnitOfWork last = request.unitOfWork().call(outer -> {
            first.add(new WeakReference<>(outer));
            return outer.unitOfWork().call(Container::unitOfWork);
        });

        assertCollected(first.get(0));
        assertThat(schemaOf(last)).isSameAs(tenant.get(schema));
    }

    @Test
    void aTenantsUnitHasThatTenantAndFindsItsSessionItself() {
        otherTenant.unitOfWork().run(unit -> {
            assertThat(unit.get(schema)).isSameAs(otherTenant.get(schema));
            assertThat(unit.get(cart)).isSameAs(session.get(cart));
        });

        assertThat(finds).hasValue(0);
    }

    @Test
    void theUnitOfARequestThatWasOpenedFromATenantHasThatTenant() {
        tenantFinder = deps -> tenant;

        assertThat(schemaOf(otherTenant.subContainer().unitOfWork())).isSameAs(otherTenant.get(schema));
    }

    @Test
    void theUnitsOfATenantsChildSeeTheChildsDefinitionsAndItsTenant() {
        tenantFinder = deps -> tenant;
        Def<Resource> invoice =
                Def.<Resource>of(deps -> deps.get(schema)).named("invoice").in(REQUEST);
        Container child = otherTenant.child("billing", binder -> binder.add(invoice));

        for (Container origin : List.of(child, child.subContainer())) {
            origin.unitOfWork().run(unit -> assertThat(unit.get(invoice)).isSameAs(otherTenant.get(schema)));
        }
    }

    @Test
    void aTenantThatHasClosedStartsNoUnit() {
        request.close();
        UnitOfWork units = tenant.unitOfWork();
        tenant.close();

        fails(CLOSED, () -> units.run(unit -> log.add("work")));

        assertThat(log).isEmpty();
        assertThat(app.openSubContainers())
                .as("the session and the other tenant")
                .isEqualTo(2);
    }

    @Test
    void aSessionsCloserAndCallbackMayRunAUnitEvenDuringAShutdown() throws Exception {
        UnitOfWork units = session.unitOfWork();
        session.manage(() -> units.run(unit -> unit.get(order)));
        session.afterClose(() -> units.run(unit -> fails(CLOSED, () -> unit.get(cart))));
        Task<Boolean> shutdown = beginShutdown(app);

        session.delete();
        request.close();

        assertThat(shutdown.join()).isTrue();
        assertThat(log).containsExactly("commit order", "close order");
    }

    @Test
    void aTenantsShutdownWaitsForItsUnitsAndAdmitsOnlyThoseOfItsRequests() throws Exception {
        request.get(schema);
        Task<Boolean> shutdown = beginShutdown(tenant);

        fails(CLOSED, () -> schemaOf(tenant.unitOfWork()));
        CompletableFuture<Resource> future = submitFrom(request);
        request.close();
        queue.remove().run();

        assertThat(shutdown.join()).isTrue();
        assertThat(future).isCompleted();
    }

    @Test
    @SuppressWarnings("try") // the frame only has to be closed
    void aSingletonsUnitHasNoTenantOfTheCurrentRequestAndRunsTheFinderItself() {
        request.get(schema);

        try (Container.Entered entered = request.enter()) {
            fails(NOT_FOUND, () -> schemaOf(app.unitOfWork()));
            assertThat(schemaOf(app.unitOfWork().with(header, otherTenant))).isSameAs(otherTenant.get(schema));
        }
    }

    @Test
    void theUnitOfAStandaloneRequestSharesThatRequestsOwnTenant() {
        Container standalone = Containers.openStandalone(app);

        assertThat(schemaOf(standalone.unitOfWork())).isSameAs(standalone.get(schema));
        assertThat(finds).hasValue(0);
    }
}
