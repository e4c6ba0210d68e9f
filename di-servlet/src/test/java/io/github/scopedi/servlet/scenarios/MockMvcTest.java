package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.use;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.site.Ledger;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.ProbeModule;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockServletContext;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Spring's MockMvc, a host that calls neither {@code init} nor {@code destroy}. */
class MockMvcTest {
    private final Container application = newApplication();

    @RestController
    static final class Orders {
        @GetMapping("/orders")
        String orders(HttpServletRequest request) {
            use(request, "controller");
            return DI.get(request, HttpServletRequest.class).getRequestURI();
        }
    }

    private static Container newApplication() {
        return Container.builder()
                .install(DI.servletModule(), new ProbeModule())
                .build();
    }

    private static MockMvc behind(Filter... filters) {
        return MockMvcBuilders.standaloneSetup(new Orders()).addFilters(filters).build();
    }

    private static void assertServes(MockMvc mvc, Container application) throws Exception {
        application.get(Ledger.class).clear();
        assertThat(mvc.perform(get("/orders")).andReturn().getResponse().getContentAsString())
                .isEqualTo("/orders");
        assertThat(application.get(Ledger.class).probes())
                .map(Probe::story)
                .containsExactly(List.of("controller", CLOSED));
    }

    @Test
    void theFilterStartsAtItsFirstRequestAndASecondOneJoinsIt() throws Exception {
        MockMvc mvc = behind(new DIFilter(application), new DIFilter());
        assertServes(mvc, application);
        assertServes(mvc, application);
    }

    @Test
    void testsThatShareAContextMayEachBringTheirOwnContainer() throws Exception {
        ServletContext shared = new MockServletContext();
        for (Container own : List.of(application, newApplication())) {
            assertServes(
                    behind(
                            (request, response, chain) -> chain.doFilter(
                                    new HttpServletRequestWrapper((HttpServletRequest) request) {
                                        @Override
                                        public ServletContext getServletContext() {
                                            return shared;
                                        }
                                    },
                                    response),
                            new DIFilter(own)),
                    own);
            assertThat(DI.application(shared)).isSameAs(own);
        }
    }

    @Test
    void oneWithoutAContainerSaysWhatIsWrong() {
        assertThatThrownBy(() -> behind(new DIFilter()).perform(get("/orders")))
                .hasMessageContaining("before its init method was called")
                .hasMessageNotContaining("new DIFilter(app)")
                .cause()
                .hasMessageContaining("new DIFilter(app)");
    }
}
