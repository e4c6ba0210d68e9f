package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A filter decorates the server's sessions, which lets a test end a session at an exact moment. */
@ParameterizedClass(name = "{0}")
@MethodSource("shortWebXml")
class DecoratedSessionTest extends WithSessions {
    private final AtomicInteger lookUps = new AtomicInteger();
    private final AtomicBoolean endsAfterCreationTimeIsRead = new AtomicBoolean();

    private HttpServletRequest decorated(HttpServletRequest request) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public HttpSession getSession(boolean create) {
                lookUps.incrementAndGet();
                HttpSession session = super.getSession(create);
                return session == null ? null : decorated(session);
            }
        };
    }

    private HttpSession decorated(HttpSession session) {
        return (HttpSession) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {HttpSession.class}, (proxy, method, arguments) -> {
                    try {
                        return method.invoke(session, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    } finally {
                        if (method.getName().equals("getCreationTime")
                                && endsAfterCreationTimeIsRead.getAndSet(false)) {
                            session.invalidate();
                        }
                    }
                });
    }

    @Test
    void aSessionThatEndsWhileItsContainerOpensDoesNotMakeLaterRequestsTouchTheirSessions() throws Exception {
        deploy(setup().thenFilter(
                        "decorating",
                        (request, response, chain) ->
                                chain.doFilter(decorated((HttpServletRequest) request), response)));
        as(ann, (request, response) -> request.getSession());
        endsAfterCreationTimeIsRead.set(true);
        assertThat(as(ann, USE)).isEqualTo("cart 1");
        assertThat(endsAfterCreationTimeIsRead).isFalse();
        awaitSessions(1);
        lookUps.set(0);

        as(ann, (request, response) -> {});

        awaitSessions(1);
        assertThat(lookUps).hasValue(0);
    }
}
