package io.github.scopedi.benchmarks;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.servlet.DIFilter;
import jakarta.inject.Inject;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.glassfish.jersey.internal.inject.AbstractBinder;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.servlet.ServletContainer;

/** A batch of pipelined requests to a Jersey resource that uses four objects of its request. */
final class JerseyRequest implements Workload {
    static final List<String> NAMES = List.of("none", "hk2", "module");

    private static final List<Class<?>> PARTS = List.of(First.class, Second.class, Third.class, Fourth.class);

    /** Counts its uses, so that the response shows whether an earlier request has had the same object. */
    public static class Part {
        int uses;
    }

    public static final class First extends Part {}

    public static final class Second extends Part {}

    public static final class Third extends Part {}

    public static final class Fourth extends Part {}

    @Path("/")
    public static final class Injected {
        private final int uses;

        @Inject
        public Injected(First first, Second second, Third third, Fourth fourth) {
            this.uses = ++first.uses + ++second.uses + ++third.uses + ++fourth.uses;
        }

        @GET
        @Produces(MediaType.TEXT_PLAIN)
        public String get() {
            return "uses=" + uses + ";";
        }
    }

    @Path("/")
    public static final class NotInjected {
        private final Injected byHand = new Injected(new First(), new Second(), new Third(), new Fourth());

        @GET
        @Produces(MediaType.TEXT_PLAIN)
        public String get() {
            return byHand.get();
        }
    }

    private final byte[] requests = WholeRequest.requests("/", "", WholeRequest.BATCH);
    private final Host host;
    private ByteBuffer responses;

    JerseyRequest(String contender) throws Exception {
        ServletContainerInitializer site = (unused, context) -> {
            ResourceConfig application = new ResourceConfig().property(ServerProperties.WADL_FEATURE_DISABLE, true);
            configure(contender, application, context);
            context.addServlet("jersey", new ServletContainer(application)).addMapping("/*");
        };
        host = Host.jettyInMemory(site, false);
        responses = host.exchange(requests);
    }

    private static void configure(String contender, ResourceConfig application, ServletContext context) {
        switch (contender) {
            case "none" -> application.register(NotInjected.class);
            case "hk2" ->
                application.register(Injected.class).register(new AbstractBinder() {
                    @Override
                    protected void configure() {
                        PARTS.forEach(part -> bindAsContract(part).in(RequestScoped.class));
                    }
                });
            case "module" -> {
                DIModule parts = binder ->
                        PARTS.forEach(part -> binder.add(Def.wired(part).in(Scope.REQUEST)));
                new DIFilter(Container.builder()
                                .install(parts, Rest.module(Injected.class))
                                .build())
                        .register(context);
                application.register(DIFeature.class);
            }
            default -> throw new IllegalArgumentException("no contender is named " + contender + ", only " + NAMES);
        }
    }

    /** Checks the previous batch, so that the check is not timed. */
    @Override
    public Turn prepare() {
        String text = StandardCharsets.ISO_8859_1.decode(responses.duplicate()).toString();
        if (text.split("uses=4;", -1).length - 1 != WholeRequest.BATCH) {
            throw new IllegalStateException("Not every request got four new objects: " + text);
        }
        return () -> {
            responses = host.exchange(requests);
            return WholeRequest.BATCH;
        };
    }
}
