package io.github.scopedi.boot;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.boot.ScopedConfiguration;
import io.github.scopedi.servlet.site.Ledger;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Transaction;
import jakarta.servlet.Filter;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;

class FailuresTest {
    /** A filter that is registered as Spring Security's is, and refuses a request that has no container. */
    static class EarlyFilter {
        @Bean
        FilterRegistrationBean<Filter> early() {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                Probe.use(request, "early filter");
                chain.doFilter(request, response);
            });
            registration.addUrlPatterns("/filtered");
            registration.setOrder(-100);
            return registration;
        }
    }

    private static Booted recipe;
    private static Booted twoBeans;

    @BeforeAll
    static void start() {
        recipe = Booted.from(EarlyFilter.class, ScopedConfiguration.class, Outcomes.class);
        twoBeans = Booted.from(EarlyFilter.class, TwoBeans.class, Outcomes.class);
    }

    @AfterAll
    static void stop() {
        recipe.close();
        twoBeans.close();
    }

    private static void assertOutcome(Booted booted, String path, int status, String... story) {
        HttpResponse<String> answer = booted.client().post(path);
        assertThat(answer.statusCode()).isEqualTo(status);
        assertThat(answer.body().contains("booked")).isEqualTo(path.endsWith("done"));
        booted.context().getBean(Outcomes.class).latest().assertStory(story);
    }

    @Test
    void runsOnTheVersionThatTheBuildNames() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("boot.version"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/now/done", "/later/done"})
    void commitsAnAnswer(String path) {
        assertOutcome(recipe, path, 200, Transaction.COMMITTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/now/refused", "/later/refused"})
    void aFailedCommitGives500(String path) {
        assertOutcome(recipe, path, 500, Transaction.ROLLED_BACK);
    }

    @ParameterizedTest
    @CsvSource({
        "/now/unhandled, 500", "/later/unhandled, 500",
        "/now/gone, 410", "/later/gone, 410",
        "/now/409, 409", "/later/409, 409"
    })
    void anExceptionFailsTheContainerWhoeverAnswersIt(String path, int status) {
        assertOutcome(recipe, path, status, Transaction.ROLLED_BACK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/now/200", "/later/200", "/now/303"})
    void anExceptionThatIsAnsweredBelow400Gives500(String path) {
        assertOutcome(recipe, path, 500, Transaction.ROLLED_BACK);
    }

    @Test
    void withTwoBeansAnExceptionHandlerLeavesTheContainerUnmarked() {
        assertOutcome(twoBeans, "/now/409", 409);
    }

    @Test
    void withTwoBeansAnExceptionThatIsAnsweredBelow400Commits() {
        assertOutcome(twoBeans, "/now/303", 303, Transaction.COMMITTED);
    }

    @Test
    void theFilterComesBeforeThoseOfBoot() {
        assertThat(recipe.client().post("/filtered").statusCode()).isEqualTo(404);
        assertThat(recipe.app().get(Ledger.class).probes())
                .singleElement()
                .satisfies(probe -> assertThat(probe.story()).startsWith("early filter"));
    }

    @Test
    void withTwoBeansAFilterOfBootFindsNoContainer() {
        assertThat(twoBeans.client().post("/filtered").statusCode()).isEqualTo(500);
        assertThat(twoBeans.app().get(Ledger.class).probes()).isEmpty();
    }
}
