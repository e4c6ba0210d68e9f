package io.github.scopedi.jaxrs.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.annotation.Priority;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.MessageBodyReader;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.junit.jupiter.api.Test;

/** The implementation chooses the same body reader and writer as without the library. */
@Differential
@Deploys(EntityProvidersTest.Entities.class)
class EntityProvidersTest {
    public interface Shape {}

    public record Circle() implements Shape {}

    public record Square() implements Shape {}

    public record Note(String text) {}

    public record Prize() {}

    public record Ticket(String text) {}

    @Path("entities")
    public static class Entities {
        @POST
        @Path("read")
        @Produces("text/plain")
        public String read(Note note) {
            return note.text();
        }

        @GET
        @Path("note")
        public Note note() {
            return new Note("hello");
        }

        @GET
        @Path("circle")
        @Produces("text/plain")
        public Shape circle() {
            return new Circle();
        }

        @GET
        @Path("square")
        @Produces("text/plain")
        public Shape square() {
            return new Square();
        }

        @GET
        @Path("prize")
        @Produces("text/plain")
        public Prize prize() {
            return new Prize();
        }

        @GET
        @Path("string")
        @Produces("text/plain")
        public Integer number() {
            return 7;
        }

        @POST
        @Path("ticket")
        @Produces("text/plain")
        public Ticket ticket(Ticket ticket) {
            return ticket;
        }
    }

    public abstract static class NoteReader implements MessageBodyReader<Note> {
        @Override
        public boolean isReadable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
            return type == Note.class;
        }

        @Override
        public Note readFrom(
                Class<Note> type,
                Type generic,
                Annotation[] annotations,
                MediaType media,
                MultivaluedMap<String, String> headers,
                InputStream in)
                throws IOException {
            return new Note(getClass().getSimpleName() + " read " + new String(in.readAllBytes(), UTF_8));
        }
    }

    @Consumes("text/note")
    public static class ExactReader extends NoteReader {}

    @Consumes("text/*")
    public static class WildcardReader extends NoteReader {}

    @Test
    @Deploys({WildcardReader.class, ExactReader.class})
    void aReaderIsChosenByItsMediaType(Site site) {
        site.post("/entities/read", "x", "Content-Type", "text/note").is(200, "ExactReader read x");
        site.post("/entities/read", "y", "Content-Type", "text/other").is(200, "WildcardReader read y");
        site.post("/entities/read", "z", "Content-Type", "image/png").hasStatus(415);
    }

    @Consumes("audio/note")
    @Priority(0)
    public static class FirstReader extends NoteReader {}

    @Consumes("audio/note")
    @Priority(10)
    public static class SecondReader extends NoteReader {}

    @Test
    @Deploys({SecondReader.class, FirstReader.class})
    void priorityDecidesBetweenEqualReaders(Site site) {
        site.post("/entities/read", "x", "Content-Type", "audio/note").is(200, "FirstReader read x");
    }

    /** Writes its class's name. */
    public abstract static class Named<T> extends TextWriter<T> {
        Named(Class<T> written) {
            super(written);
        }

        @Override
        String text(T entity) {
            return getClass().getSimpleName();
        }
    }

    @Produces("text/short")
    public static class ShortWriter extends Named<Note> {
        public ShortWriter() {
            super(Note.class);
        }
    }

    @Produces("text/long")
    public static class LongWriter extends Named<Note> {
        public LongWriter() {
            super(Note.class);
        }
    }

    @Test
    @Deploys({ShortWriter.class, LongWriter.class})
    void aWriterIsChosenByTheAcceptHeader(Site site) {
        site.get("/entities/note", "Accept", "text/short").is(200, "ShortWriter");
        site.get("/entities/note", "Accept", "text/short;q=0.1, text/long").is(200, "LongWriter");
    }

    public static class ShapeWriter extends Named<Shape> {
        public ShapeWriter() {
            super(Shape.class);
        }
    }

    public static class CircleWriter extends Named<Circle> {
        public CircleWriter() {
            super(Circle.class);
        }
    }

    @Test
    @Deploys({ShapeWriter.class, CircleWriter.class})
    void theWriterOfTheNearestTypeIsChosen(Site site) {
        site.get("/entities/circle").is(200, "CircleWriter");
        site.get("/entities/square").is(200, "ShapeWriter");
    }

    @Priority(10)
    public static class FirstWriter extends Named<Prize> {
        public FirstWriter() {
            super(Prize.class);
        }
    }

    @Priority(20)
    public static class SecondWriter extends Named<Prize> {
        public SecondWriter() {
            super(Prize.class);
        }
    }

    @Test
    @Deploys({SecondWriter.class, FirstWriter.class})
    void priorityDecidesBetweenEqualWriters(Site site) {
        site.get("/entities/prize").is(200, "FirstWriter");
    }

    @Produces("text/plain")
    public static class NumberWriter extends Named<Integer> {
        public NumberWriter() {
            super(Integer.class);
        }
    }

    @Test
    @Deploys(NumberWriter.class)
    void anApplicationsWriterComesBeforeABuiltInOne(Site site) {
        site.get("/entities/string").is(200, "NumberWriter");
    }

    public static class TicketCodec extends TextWriter<Ticket> implements MessageBodyReader<Ticket> {
        @Context
        UriInfo uri;

        public TicketCodec() {
            super(Ticket.class);
        }

        @Override
        public boolean isReadable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
            return type == Ticket.class;
        }

        @Override
        public Ticket readFrom(
                Class<Ticket> type,
                Type generic,
                Annotation[] annotations,
                MediaType media,
                MultivaluedMap<String, String> headers,
                InputStream in)
                throws IOException {
            return new Ticket(new String(in.readAllBytes(), UTF_8) + " from "
                    + uri.getQueryParameters().getFirst("from"));
        }

        @Override
        String text(Ticket ticket) {
            return ticket.text() + " to " + uri.getQueryParameters().getFirst("to");
        }
    }

    @Test
    @Deploys(TicketCodec.class)
    void oneClassReadsAndWritesAndSeesTheCurrentRequest(Site site) {
        site.post("/entities/ticket?from=a&to=b", "bus", "Content-Type", "text/plain")
                .is(200, "bus from a to b");
        site.post("/entities/ticket?from=c&to=d", "tram", "Content-Type", "text/plain")
                .is(200, "tram from c to d");
    }
}
