package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;

import jakarta.annotation.Priority;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import org.junit.jupiter.api.Test;

/** The implementation chooses the same exception mapper as without the library. */
@Differential
@Deploys(ExceptionMappersTest.Throwing.class)
@SuppressWarnings("serial") // the exceptions are never serialised
class ExceptionMappersTest {
    public static class General extends RuntimeException {}

    public static class Special extends General {}

    public static class VerySpecial extends Special {}

    public static class Checked extends Exception {}

    public static class Contested extends RuntimeException {}

    public static class Harmless extends RuntimeException {}

    public static class Personal extends RuntimeException {}

    public static class Shared extends RuntimeException {}

    public static class OfClients extends General {}

    public static class Unmapped extends RuntimeException {}

    @Path("throw/{name}")
    public static class Throwing {
        @GET
        public String get(@PathParam("name") String name) throws Exception {
            throw Class.forName(ExceptionMappersTest.class.getName() + "$" + name)
                    .asSubclass(Exception.class)
                    .getConstructor()
                    .newInstance();
        }
    }

    /** Responds with its class's name. A subclass gives the exception's type only through this generic class. */
    public abstract static class Named<E extends Throwable> implements ExceptionMapper<E> {
        @Override
        public Response toResponse(E thrown) {
            return Response.status(422)
                    .type("text/plain")
                    .entity(getClass().getSimpleName())
                    .build();
        }
    }

    public static class GeneralMapper extends Named<General> {}

    public static class SpecialMapper extends Named<Special> {}

    @Test
    @Deploys({GeneralMapper.class, SpecialMapper.class})
    void theMapperOfTheNearestSuperclassIsChosen(Site site) {
        site.get("/throw/General").is(422, "GeneralMapper");
        site.get("/throw/Special").is(422, "SpecialMapper");
        site.get("/throw/VerySpecial").is(422, "SpecialMapper");
    }

    public static class CheckedMapper extends Named<Checked> {}

    @Test
    @Deploys(CheckedMapper.class)
    void aCheckedExceptionIsMapped(Site site) {
        site.get("/throw/Checked").is(422, "CheckedMapper");
    }

    @Test
    void anExceptionWithoutAMapperIsAServerError(Site site) {
        site.get("/throw/Unmapped").hasStatus(500);
    }

    @Priority(10)
    public static class FirstMapper extends Named<Contested> {}

    @Priority(20)
    public static class SecondMapper extends Named<Contested> {}

    @Priority(30)
    public static class ThirdMapper extends Named<Contested> {}

    @Test
    @Deploys({SecondMapper.class, FirstMapper.class, ThirdMapper.class})
    void priorityDecidesBetweenMappersOfOneType(Site site) {
        site.get("/throw/Contested").is(422, "FirstMapper");
    }

    @ConstrainedTo(RuntimeType.CLIENT)
    public static class ClientMapper extends Named<OfClients> {}

    @Test
    @Deploys({GeneralMapper.class, ClientMapper.class})
    void aMapperThatIsConstrainedToClientsIsNotChosen(Site site) {
        site.get("/throw/OfClients").is(422, "GeneralMapper");
    }

    public static class Forgiving implements ExceptionMapper<Harmless> {
        @Override
        public Response toResponse(Harmless thrown) {
            return Response.ok("forgiven").build();
        }
    }

    @Test
    @Deploys(Forgiving.class)
    void aMapperCanRespondWithSuccessWhenThereIsNothingToCommit(Site site) {
        site.get("/throw/Harmless").is(200, "forgiven");
    }

    public static class PersonalMapper implements ExceptionMapper<Personal> {
        @Context
        HttpHeaders headers;

        @Override
        public Response toResponse(Personal thrown) {
            return Response.status(403)
                    .entity("not " + headers.getHeaderString("User"))
                    .build();
        }
    }

    @Test
    @Deploys(PersonalMapper.class)
    void aMapperSeesTheCurrentRequest(Site site) {
        site.get("/throw/Personal", "User", "ann").is(403, "not ann");
        site.get("/throw/Personal", "User", "bob").is(403, "not bob");
    }

    public static class MapperAndFilter extends Named<Shared> implements ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            if (Trail.isBelow("throw/Shared", request)) {
                Trail.add(response, "filtered");
            }
        }
    }

    @Test
    @Deploys(MapperAndFilter.class)
    void aMapperCanAlsoFilterTheMappedResponse(Site site) {
        site.get("/throw/Shared").is(422, "MapperAndFilter").hasHeader("Trail", "filtered");
    }

    public static class NotFoundMapper extends Named<NotFoundException> {}

    @Path("number")
    public static class Numbered {
        @QueryParam("n")
        int number;

        @GET
        public String get() {
            return "number " + number;
        }
    }

    @Test
    @Deploys({NotFoundMapper.class, Numbered.class})
    void theImplementationsOwnExceptionsAreMapped(Site site) {
        site.get("/nowhere").is(422, "NotFoundMapper");
        site.get("/number?n=1").is(200, "number 1");
    }

    @Path("constructor")
    public static class ThrowingConstructor {
        public ThrowingConstructor(@QueryParam("status") int status) {
            throw status == 0
                    ? new Special()
                    : new WebApplicationException(
                            Response.status(status).entity("own").build());
        }

        @GET
        public String get() {
            return "created";
        }
    }

    @Test
    @Deploys({ThrowingConstructor.class, SpecialMapper.class})
    void aConstructorsWebApplicationExceptionGivesItsResponse(Site site) {
        site.get("/constructor?status=409").is(409, "own");
    }

    @Test
    @Deploys({ThrowingConstructor.class, SpecialMapper.class})
    void aConstructorsExceptionIsMapped(Site site) {
        site.get("/constructor").exceptAloneOn(JERSEY, 500).is(422, "SpecialMapper");
    }

    @Path("setter")
    public static class ThrowingSetter {
        @QueryParam("status")
        public void setStatus(int status) {
            throw status == 0
                    ? new Special()
                    : new WebApplicationException(
                            Response.status(status).entity("own").build());
        }

        @GET
        public String get() {
            return "created";
        }
    }

    @Test
    @Deploys({ThrowingSetter.class, SpecialMapper.class})
    void aSettersExceptionIsMapped(Site site) {
        site.get("/setter?status=409").is(409, "own");
        site.get("/setter").exceptAloneOn(JERSEY, 500).is(422, "SpecialMapper");
    }
}
