package io.github.scopedi.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.StreamingOutput;

@Path("/halls/{hall}/seats/{number}")
public final class SeatsResource {
    private final EntityManager entities;

    @Inject
    SeatsResource(EntityManager entities) {
        this.entities = entities;
    }

    @POST
    @Produces("text/plain")
    public StreamingOutput book(@PathParam("hall") int id, @PathParam("number") int number) {
        Hall hall = entities.getReference(Hall.class, id);
        entities.persist(new Seat(number, hall));
        entities.flush();
        return body -> {
            body.write("Booked. Now taken:".getBytes(UTF_8));
            for (Seat seat : hall.seats()) { // loads lazily
                body.write((" " + seat.number()).getBytes(UTF_8));
            }
        };
    }
}
