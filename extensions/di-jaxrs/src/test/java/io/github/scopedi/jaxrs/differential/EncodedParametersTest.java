package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.Context;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** {@code @Encoded} turns decoding off in each position. */
@Differential
@Deploys(
        value = {
            EncodedParametersTest.Fields.class,
            EncodedParametersTest.Setters.class,
            EncodedParametersTest.Constructed.class,
            EncodedParametersTest.Methods.class,
            EncodedParametersTest.InheritedFields.class,
            EncodedParametersTest.InheritedSetters.class,
            EncodedParametersTest.InheritedMethod.class,
            EncodedParametersTest.Implemented.class,
            EncodedParametersTest.OfGenericBase.class,
            EncodedParametersTest.Indirect.class
        },
        unlisted = EncodedParametersTest.Members.class)
class EncodedParametersTest {
    static final List<String> POSITIONS = List.of(
            "field",
            "setter",
            "constructor",
            "method",
            "inherited-field",
            "inherited-setter",
            "inherited-method",
            "interface",
            "generic-field",
            "indirect/locator",
            "indirect/sub-resource",
            "indirect/bean");

    @Path("field/{path}")
    public static class Fields {
        @Encoded
        @PathParam("path")
        String path;

        @Encoded
        @QueryParam("query")
        String query;

        @Encoded
        @MatrixParam("matrix")
        String matrix;

        @Encoded
        @FormParam("form")
        String form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, form).toString();
        }
    }

    @Path("setter/{path}")
    public static class Setters {
        private final Object[] values = new Object[4];

        @Encoded
        @PathParam("path")
        public void setPath(String value) {
            values[0] = value;
        }

        @Encoded
        @QueryParam("query")
        public void setQuery(String value) {
            values[1] = value;
        }

        @Encoded
        @MatrixParam("matrix")
        public void setMatrix(String value) {
            values[2] = value;
        }

        @Encoded
        @FormParam("form")
        public void setForm(String value) {
            values[3] = value;
        }

        @POST
        public String post() {
            return Arrays.toString(values);
        }
    }

    @Path("constructor/{path}")
    public static class Constructed {
        private final List<Object> values;

        public Constructed(
                @Encoded @PathParam("path") String path,
                @Encoded @QueryParam("query") String query,
                @Encoded @MatrixParam("matrix") String matrix,
                @Encoded @FormParam("form") String form) {
            values = Arrays.asList(path, query, matrix, form);
        }

        @POST
        public String post() {
            return values.toString();
        }
    }

    @Path("method/{path}")
    public static class Methods {
        @POST
        public String post(
                @Encoded @PathParam("path") String path,
                @Encoded @QueryParam("query") String query,
                @Encoded @MatrixParam("matrix") String matrix,
                @Encoded @FormParam("form") String form) {
            return Arrays.asList(path, query, matrix, form).toString();
        }
    }

    @Path("inherited-field/{path}")
    public static class InheritedFields extends Members {}

    @Path("inherited-setter/{path}")
    public static class InheritedSetters extends Setters {}

    @Path("inherited-method/{path}")
    public static class InheritedMethod extends Methods {}

    public interface Api {
        @POST
        String post(
                @Encoded @PathParam("path") String path,
                @Encoded @QueryParam("query") String query,
                @Encoded @MatrixParam("matrix") String matrix,
                @Encoded @FormParam("form") String form);
    }

    @Path("interface/{path}")
    public static class Implemented implements Api {
        @Override
        public String post(String path, String query, String matrix, String form) {
            return Arrays.asList(path, query, matrix, form).toString();
        }
    }

    public abstract static class GenericBase<V> {
        @Encoded
        @PathParam("path")
        V path;

        @Encoded
        @QueryParam("query")
        V query;

        @Encoded
        @MatrixParam("matrix")
        V matrix;

        @Encoded
        @FormParam("form")
        V form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, form).toString();
        }
    }

    @Path("generic-field/{path}")
    public static class OfGenericBase extends GenericBase<String> {}

    /** Serves as a superclass, as a sub-resource and as a bean. */
    public static class Members {
        @Encoded
        @PathParam("path")
        String path;

        @Encoded
        @QueryParam("query")
        String query;

        @Encoded
        @MatrixParam("matrix")
        String matrix;

        @Encoded
        @FormParam("form")
        String form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, form).toString();
        }
    }

    @Path("indirect")
    public static class Indirect {
        @Path("locator/{path}")
        public Constructed locator(
                @Encoded @PathParam("path") String path,
                @Encoded @QueryParam("query") String query,
                @Encoded @MatrixParam("matrix") String matrix,
                @Encoded @FormParam("form") String form) {
            return new Constructed(path, query, matrix, form);
        }

        @Path("sub-resource/{path}")
        public Object subResource(@Context ResourceContext resources) {
            // RESTEasy refuses these fields in a returned class, and Jersey's ResourceContext hides a failed
            // conversion.
            return Implementation.CURRENT == JERSEY ? Members.class : resources.getResource(Members.class);
        }

        @POST
        @Path("bean/{path}")
        public String bean(@BeanParam Members bean) {
            return bean.post();
        }
    }

    @ParameterizedTest
    @FieldSource("POSITIONS")
    void anEncodedValueIsNotDecoded(String position, Site site) {
        site.postForm("/" + position + "/p%21;matrix=m%21?query=q%21", "form=f%21")
                .is(200, "[p%21, q%21, m%21, f%21]");
    }

    @Encoded
    @Path("class/{path}")
    public static class OnClass {
        private final String query;

        @PathParam("path")
        String path;

        public OnClass(@QueryParam("query") String query) {
            this.query = query;
        }

        @GET
        public String get(@MatrixParam("matrix") String matrix) {
            return path + " " + query + " " + matrix;
        }
    }

    @Test
    @Deploys(OnClass.class)
    void theAnnotationOnAClassAppliesToItsMembers(Site site) {
        site.get("/class/p%21;matrix=m%21?query=q%21").is(200, "p%21 q%21 m%21");
    }

    @Path("executables")
    public static class OnExecutables {
        private final String inConstructor;

        @QueryParam("query")
        String inField;

        @Encoded
        public OnExecutables(@QueryParam("query") String query) {
            this.inConstructor = query;
        }

        @GET
        @Encoded
        public String get(@QueryParam("query") String inMethod) {
            return inConstructor + " " + inField + " " + inMethod;
        }
    }

    @Test
    @Deploys(OnExecutables.class)
    void theAnnotationOnAConstructorOrMethodAppliesToItsParameters(Site site) {
        site.get("/executables?query=q%21").is(200, "q%21 q! q%21");
    }
}
