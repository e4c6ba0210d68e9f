package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Real servers behind a proxy of their context, which hides their classes and has no server info. */
@ParameterizedClass(name = "{0}")
@MethodSource("noRegistration")
class UnrecognisedServerTest extends OnOwnServer {
    private final CompletableFuture<Transaction> transaction = new CompletableFuture<>();

    private static <T> T withResult(Class<T> type, T target, String methodName, Object result) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) ->
                        method.getName().equals(methodName) ? result : method.invoke(target, arguments)));
    }

    private Site deploy() throws Exception {
        DIFilter filter = new DIFilter(Container.builder()
                .install(DI.servletModule(), new Transaction.Module())
                .build());
        return setup().thenFilter("di", new Filter() {
                    @Override
                    public void init(FilterConfig config) throws ServletException {
                        ServletContext hidden =
                                withResult(ServletContext.class, config.getServletContext(), "getServerInfo", null);
                        filter.init(withResult(FilterConfig.class, config, "getServletContext", hidden));
                    }

                    @Override
                    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                            throws IOException, ServletException {
                        filter.doFilter(request, response, chain);
                    }

                    @Override
                    public void destroy() {
                        filter.destroy();
                    }
                })
                .deployOn(server);
    }

    @Test
    void theFilterStartsSaysWhatIsNotGuaranteedAndStillRefusesAFailedCommit() throws Exception {
        int status = deploy().call((request, response) -> {
                    transaction.complete(DI.get(request, Transaction.class).onCommit(open -> {
                        throw new SQLException("refused");
                    }));
                    response.flushBuffer();
                })
                .statusCode();
        assertThat(status).isEqualTo(500);
        awaited(transaction).assertStory(Transaction.ROLLED_BACK);
        assertThat(Logs.messagesOfLibrary())
                .anySatisfy(warning -> assertThat(warning).contains("an error page will get a new one"))
                .anySatisfy(warning -> assertThat(warning).contains("a failed commit may be reported as a success"));
    }

    @Test
    void aLengthInAnIncludeCommitsNothing() throws Exception {
        Site site = deploy();
        String included = site.route((request, response) -> {
            response.setContentLength(4);
            response.getWriter().print("part");
        });
        int status = site.call((request, response) -> {
                    transaction.complete(DI.get(request, Transaction.class));
                    request.getRequestDispatcher(included).include(request, response);
                    response.setStatus(409);
                })
                .statusCode();
        assertThat(status).isEqualTo(409);
        awaited(transaction).assertStory();
    }
}
