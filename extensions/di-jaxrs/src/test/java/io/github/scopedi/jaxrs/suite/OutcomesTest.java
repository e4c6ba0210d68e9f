package io.github.scopedi.jaxrs.suite;

import static io.github.scopedi.jaxrs.app.Work.CLOSED;
import static io.github.scopedi.jaxrs.app.Work.COMMITTED;
import static io.github.scopedi.jaxrs.app.Work.FAILED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.app.Conflict;
import io.github.scopedi.jaxrs.app.Ways;
import io.github.scopedi.jaxrs.app.Work;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Crowd;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a resource responds, its work is committed or failed as it should be, and is closed once at the end. */
class OutcomesTest {
    private static RestSite site;

    /** A singleton that signs each response with the owner of the work that its provider gives. */
    public static final class Signing implements ContainerResponseFilter {
        @Inject
        Provider<Work> work;

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            response.getHeaders().add("Owner", work.get().owner);
        }
    }

    /** Throws before or after matching, as the query says. */
    public static class Throwing implements ContainerRequestFilter {
        @Inject
        Provider<Work> work;

        @Override
        public void filter(ContainerRequestContext request) {
            if (getClass()
                    .getSimpleName()
                    .equals(request.getUriInfo().getQueryParameters().getFirst("in"))) {
                work.get().note("used");
                throw new Conflict(409);
            }
        }
    }

    @PreMatching
    public static final class ThrowingEarly extends Throwing {}

    @BeforeAll
    static void start() throws Exception {
        site = RestSite.of(
                Rest.module(Ways.class, Conflict.Mapper.class, Signing.class, Throwing.class, ThrowingEarly.class));
    }

    @AfterAll
    static void stop() throws IOException {
        site.close();
    }

    @BeforeEach
    void forget() {
        site.awaitIdle();
        site.works.takeAll();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "suspended", "stage", "stream"})
    void aResponseCommitsOnceAndCloses(String way) {
        HttpResponse<String> response = site.client.get("/ways/" + way + "?id=7");

        assertThat(response.statusCode() + " " + response.body()).isEqualTo("200 7=7");
        assertThat(response.headers().allValues("Owner")).containsExactly("7");
        assertThat(site.onlyWork().story()).containsExactly("used", COMMITTED, CLOSED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "throw?",
                "suspended-throw?",
                "stage-throw?",
                "stream-throw?",
                "plain?in=Throwing&",
                "plain?in=ThrowingEarly&"
            })
    void aMappedExceptionFailsTheContainerAsItself(String way) {
        assertThat(site.get("/ways/" + way + "id=7")).isEqualTo("409 mapped for 7");

        Work work = site.onlyWork();
        assertThat(work.story()).containsExactly("used", FAILED, CLOSED);
        assertThat(work.failure()).isInstanceOf(Conflict.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"throw", "suspended-throw", "stage-throw", "stream-throw"})
    void aMapperCannotTurnAnExceptionIntoASuccessThatStoresNothing(String way) {
        assertThat(site.get("/ways/" + way + "?id=7&status=200"))
                .startsWith("500")
                .doesNotContain("mapped for");
        assertThat(site.onlyWork().story()).containsExactly("used", FAILED, CLOSED);
    }

    @Test
    void anUnmappedExceptionFailsTheContainer() {
        assertThat(site.get("/ways/unmapped?id=7")).startsWith("500");
        assertThat(site.onlyWork().failure()).isInstanceOf(IOException.class).hasMessage("7=7");
    }

    @Test
    void aWriterThatThrowsAfterTheFirstByteFailsTheContainerThoughItHasCommitted() {
        site.client
                .send("GET", "/ways/stream-throw-late?id=7")
                .handle((response, cutOff) -> true)
                .join();

        assertThat(site.onlyWork().story()).containsExactly(COMMITTED, "used", "ended with conflict", CLOSED);
    }

    @ParameterizedTest
    @CsvSource({
        "web, 303, committed",
        "web, 200, committed",
        "web, 400, failed",
        "web, 503, failed",
        "status, 202, committed"
    })
    void aWebApplicationExceptionFailsTheContainerFromStatus400(String way, int status, String outcome) {
        assertThat(site.get("/ways/" + way + "?id=7&status=" + status)).isEqualTo(status + " 7=7");
        assertThat(site.onlyWork().story()).containsExactly("used", outcome, CLOSED);
    }

    @ParameterizedTest
    @CsvSource({"status, 409", "cancel, 503"})
    void aStatusOf400OrMoreWithNoExceptionNeitherCommitsNorFails(String way, String status) {
        assertThat(site.get("/ways/" + way + "?id=7")).startsWith(status);
        assertThat(site.onlyWork().story()).containsExactly("used", CLOSED);
    }

    @Test
    void aPathThatNoResourceHasIsNoFailureButABadParameterIs() {
        assertThat(site.get("/nowhere?id=7")).startsWith("404");
        assertThat(site.onlyWork().story()).containsExactly(CLOSED);

        assertThat(site.get("/ways/plain?id=7&status=many")).startsWith("404");
        assertThat(site.onlyWork().story()).containsExactly(FAILED, CLOSED);
    }

    @ParameterizedTest
    @CsvSource({"uncommittable, 1", "uncommittable, 50000", "uncommittable-later, 1", "uncommittable-later, 50000"})
    void aFailedCommitIsA500WithNothingOfTheOriginalResponse(String way, int size) {
        HttpResponse<String> response = site.client.get("/ways/" + way + "?id=7&status=" + size);

        assertThat(response.statusCode()).isEqualTo(500);
        assertThat(response.body()).doesNotContain("7=7");
        assertThat(response.headers().firstValue("Location")).isEmpty();
        assertThat(site.onlyWork().story()).containsExactly("used", FAILED, CLOSED);
    }

    @Test
    void aTimeOutFailsTheContainer() {
        assertThat(site.get("/ways/time-out?id=7")).startsWith("503");
        assertThat(site.onlyWork().story()).containsExactly("used", FAILED, CLOSED);
    }

    @ParameterizedTest
    @CsvSource({
        "time-out-handled, 202, 500",
        "time-out-handed-over, 202, 500",
        "time-out-thrown, 202, 500",
        "time-out-handled, 504, 504"
    })
    void aTimeOutCommitsNothingAndIsNoSuccessWhateverItsHandlerSays(String way, int chosen, String status) {
        assertThat(site.get("/ways/" + way + "?id=7&status=" + chosen)).startsWith(status);

        Work work = site.onlyWork();
        assertThat(work.story()).containsExactly("used", FAILED, CLOSED);
        assertThat(work.failure()).isInstanceOf(TimeoutException.class);
    }

    @ParameterizedTest
    @CsvSource({"time-out-committed, 202", "time-out-extended, 200"})
    void aRequestThatHasCommittedOrIsGivenMoreTimeCanStillSucceed(String way, int status) {
        assertThat(site.get("/ways/" + way + "?id=7&status=202")).isEqualTo(status + " 7=7");
        assertThat(site.onlyWork().story()).containsExactly("used", COMMITTED, CLOSED);
    }

    @Test
    void eventsCommitBeforeTheFirstAndCloseAfterTheLast() {
        assertThat(site.get("/ways/events?id=7&count=3").lines().filter(line -> line.endsWith("7=7")))
                .hasSize(3);
        assertThat(site.onlyWork().story()).containsExactly("used", COMMITTED, CLOSED);
    }

    @Test
    void eventsEndWhenTheirClientLeaves() throws IOException {
        try (Socket client = site.client.connect("/ways/events?id=7&count=-1")) {
            BufferedReader lines = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            assertThat(lines.lines().anyMatch(line -> line.endsWith("7=7"))).isTrue();
            assertThat(site.application.openSubContainers()).isOne();
        }
        assertThat(site.onlyWork().story()).containsExactly("used", COMMITTED, CLOSED);
    }

    @Test
    void afterASeededMixEveryWorkIsClosedAndNoRequestHasSeenAnothersWork() throws Exception {
        List<String> ways = List.of(
                "plain",
                "suspended",
                "stage",
                "stream",
                "web?status=200",
                "events?count=2",
                "throw",
                "suspended-throw",
                "stage-throw",
                "stream-throw",
                "plain?in=Throwing",
                "uncommittable",
                "uncommittable-later",
                "unmapped",
                "time-out",
                "leave");
        int succeeding = 6;
        int[] chosen = new Random(14).ints(2000, 0, ways.size()).toArray();

        Crowd.of(32, chosen.length, id -> {
            String way = ways.get(chosen[id]);
            if (way.equals("leave")) {
                try (Socket client = site.client.connect("/ways/events?count=-1&id=" + id)) {
                    assertThat(client.getInputStream().read()).isEqualTo('H');
                }
                return;
            }
            Client.Answer response =
                    site.client.exchange("/ways/" + way + (way.contains("?") ? "&" : "?") + "id=" + id, "close");
            if (chosen[id] < succeeding) {
                assertThat(response.status() + " " + response.body())
                        .as(way)
                        .startsWith("200")
                        .contains(id + "=" + id);
            } else if (way.contains("hrow")) {
                assertThat(response.status() + " " + response.body()).as(way).isEqualTo("409 mapped for " + id);
            } else {
                assertThat(response.status()).as(way).isEqualTo(way.equals("time-out") ? 503 : 500);
            }
        });

        site.awaitIdle();
        List<Work> created = site.works.takeAll();
        assertThat(created.stream().map(work -> work.owner).distinct())
                .hasSameSizeAs(created)
                .hasSize(chosen.length);
        for (Work work : created) {
            int way = chosen[Integer.parseInt(work.owner)];
            boolean commits = way < succeeding || ways.get(way).equals("leave");
            assertThat(work.story()).as(ways.get(way)).containsExactly("used", commits ? COMMITTED : FAILED, CLOSED);
        }
    }
}
