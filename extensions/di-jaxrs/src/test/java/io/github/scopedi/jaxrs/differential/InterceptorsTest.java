package io.github.scopedi.jaxrs.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.annotation.Priority;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.NameBinding;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Reader and writer interceptors wrap the entity as they do without the library. */
@Differential
class InterceptorsTest {
    @NameBinding
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Wrapped {}

    @NameBinding
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Ranked {}

    /** Puts its mark around the text that is read, and around the text that is written. */
    public abstract static class Marking implements ReaderInterceptor, WriterInterceptor {
        abstract String mark();

        @Override
        public Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
            return mark() + "(" + context.proceed() + ")";
        }

        @Override
        public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
            context.setEntity(mark() + "[" + context.getEntity() + "]");
            context.proceed();
        }
    }

    @Wrapped
    @Priority(100)
    public static class Outer extends Marking {
        @Override
        String mark() {
            return "outer";
        }
    }

    @Wrapped
    @Priority(200)
    public static class Inner extends Marking {
        @Context
        HttpHeaders headers;

        @Override
        String mark() {
            return headers.getHeaderString("User");
        }
    }

    @Ranked
    @Priority(-7)
    public static class Negative extends Marking {
        @Override
        String mark() {
            return "negative";
        }
    }

    @Ranked
    @Priority(0)
    public static class Zero extends Marking {
        @Override
        String mark() {
            return "zero";
        }
    }

    @Ranked
    @Priority(7)
    public static class Positive extends Marking {
        @Override
        String mark() {
            return "positive";
        }
    }

    @Path("echo")
    @Produces("text/plain")
    public static class Echo {
        @POST
        public String plain(String body) {
            return body;
        }

        @POST
        @Wrapped
        @Path("wrapped")
        public String wrapped(String body) {
            return body;
        }

        @POST
        @Ranked
        @Path("ranked")
        public String ranked(String body) {
            return body;
        }
    }

    @Test
    @Deploys({Echo.class, Inner.class, Outer.class})
    void boundInterceptorsNestByPriorityAndSeeTheCurrentRequest(Site site) {
        site.post("/echo/wrapped", "x", "User", "ann").is(200, "ann[outer[outer(ann(x))]]");
        site.post("/echo/wrapped", "y", "User", "bob").is(200, "bob[outer[outer(bob(y))]]");
        site.post("/echo", "z").is(200, "z");
    }

    @Test
    @Deploys({Echo.class, Positive.class, Zero.class, Negative.class})
    void interceptorsWithZeroAndNegativePrioritiesComeFirst(Site site) {
        site.post("/echo/ranked", "x").is(200, "positive[zero[negative[negative(zero(positive(x)))]]]");
    }

    public static class Upper implements ReaderInterceptor {
        @Override
        public Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
            if (context.getHeaders().containsKey("Upper")) {
                String text = new String(context.getInputStream().readAllBytes(), UTF_8);
                context.setInputStream(
                        new ByteArrayInputStream(text.toUpperCase(Locale.ROOT).getBytes(UTF_8)));
            }
            return context.proceed();
        }
    }

    @Test
    @Deploys({Echo.class, Upper.class})
    void anUnboundReaderInterceptorCanReplaceTheStream(Site site) {
        site.post("/echo", "quiet", "Upper", "yes").is(200, "QUIET");
    }

    public static class Signing implements WriterInterceptor {
        @Override
        public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
            boolean signed = "letter".equals(context.getEntity());
            if (signed) {
                context.getHeaders().add("Signed", "yes");
            }
            context.proceed();
            if (signed) {
                context.getOutputStream().write(", signed".getBytes(UTF_8));
            }
        }
    }

    @Test
    @Deploys({Echo.class, Signing.class})
    void anUnboundWriterInterceptorCanAddAHeaderAndBytes(Site site) {
        site.post("/echo", "letter").is(200, "letter, signed").hasHeader("Signed", "yes");
    }

    @ConstrainedTo(RuntimeType.CLIENT)
    public static class ForClients implements WriterInterceptor {
        @Override
        public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
            if ("server".equals(context.getEntity())) {
                context.setEntity("client");
            }
            context.proceed();
        }
    }

    @Test
    @Deploys({Echo.class, ForClients.class})
    void anInterceptorThatIsConstrainedToClientsDoesNotRun(Site site) {
        site.post("/echo", "server").is(200, "server");
    }
}
