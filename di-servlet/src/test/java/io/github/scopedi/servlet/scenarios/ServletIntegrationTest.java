package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.spi.ServletIntegration;
import jakarta.servlet.ServletContext;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockFilterConfig;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockServletContext;

class ServletIntegrationTest {
    private final Container application =
            Container.builder().install(DI.servletModule()).build();
    private final ServletContext context = new MockServletContext();
    private final DIFilter filter = new DIFilter(application);

    @AfterEach
    void close() {
        filter.destroy();
        application.close();
    }

    @Test
    void aWebApplicationHasAFilterOnceTheFilterHasStarted() throws Exception {
        assertThat(ServletIntegration.hasFilter(context)).isFalse();
        filter.init(new MockFilterConfig(context));
        assertThat(ServletIntegration.hasFilter(context)).isTrue();
    }

    @Test
    void theAttributeGivesTheContainerOfARequestThatIsActiveUntilItEnds() throws Exception {
        List<Container> seen = new ArrayList<>();
        filter.init(new MockFilterConfig(context));
        filter.doFilter(new MockHttpServletRequest(context), new MockHttpServletResponse(), (request, response) -> {
            Container container = ServletIntegration.containerFromAttribute(request.getAttribute(DI.REQUEST_ATTRIBUTE));
            assertThat(container).isSameAs(DI.container(request));
            ServletIntegration.requireActiveRequest(container);
            seen.add(container);
        });

        assertThat(seen).hasSize(1);
        assertThatThrownBy(() -> ServletIntegration.requireActiveRequest(seen.get(0)))
                .isInstanceOf(DIException.class)
                .hasMessageContaining("CLOSED");
    }

    @Test
    void aRequestThatHasNotPassedTheFilterIsRefused() {
        assertThatThrownBy(() -> ServletIntegration.containerFromAttribute(null))
                .isInstanceOf(DIException.class)
                .hasMessageContaining("has not passed a DIFilter");
        assertThatThrownBy(() -> ServletIntegration.requireActiveRequest(application.subContainer()))
                .isInstanceOf(DIException.class)
                .hasMessageContaining("NOT_FOUND");
    }
}
