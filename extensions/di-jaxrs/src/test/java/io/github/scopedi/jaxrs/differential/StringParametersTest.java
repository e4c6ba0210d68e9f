package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.Context;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Each parameter annotation gives a {@code String} in each position. */
@Differential
@Deploys(
        value = {
            StringParametersTest.Fields.class,
            StringParametersTest.Setters.class,
            StringParametersTest.Constructed.class,
            StringParametersTest.Methods.class,
            StringParametersTest.InheritedFields.class,
            StringParametersTest.InheritedSetters.class,
            StringParametersTest.InheritedMethod.class,
            StringParametersTest.Implemented.class,
            StringParametersTest.OfGenericBase.class,
            StringParametersTest.Indirect.class
        },
        unlisted = StringParametersTest.Members.class)
class StringParametersTest {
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
        @PathParam("path")
        String path;

        @QueryParam("query")
        String query;

        @MatrixParam("matrix")
        String matrix;

        @HeaderParam("header")
        String header;

        @CookieParam("cookie")
        String cookie;

        @FormParam("form")
        String form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    @Path("setter/{path}")
    public static class Setters {
        private final Object[] values = new Object[6];

        @PathParam("path")
        public void setPath(String value) {
            values[0] = value;
        }

        @QueryParam("query")
        public void setQuery(String value) {
            values[1] = value;
        }

        @MatrixParam("matrix")
        public void setMatrix(String value) {
            values[2] = value;
        }

        @HeaderParam("header")
        public void setHeader(String value) {
            values[3] = value;
        }

        @CookieParam("cookie")
        public void setCookie(String value) {
            values[4] = value;
        }

        @FormParam("form")
        public void setForm(String value) {
            values[5] = value;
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
                @PathParam("path") String path,
                @QueryParam("query") String query,
                @MatrixParam("matrix") String matrix,
                @HeaderParam("header") String header,
                @CookieParam("cookie") String cookie,
                @FormParam("form") String form) {
            values = Arrays.asList(path, query, matrix, header, cookie, form);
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
                @PathParam("path") String path,
                @QueryParam("query") String query,
                @MatrixParam("matrix") String matrix,
                @HeaderParam("header") String header,
                @CookieParam("cookie") String cookie,
                @FormParam("form") String form) {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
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
                @PathParam("path") String path,
                @QueryParam("query") String query,
                @MatrixParam("matrix") String matrix,
                @HeaderParam("header") String header,
                @CookieParam("cookie") String cookie,
                @FormParam("form") String form);
    }

    @Path("interface/{path}")
    public static class Implemented implements Api {
        @Override
        public String post(String path, String query, String matrix, String header, String cookie, String form) {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    public abstract static class GenericBase<V> {
        @PathParam("path")
        V path;

        @QueryParam("query")
        V query;

        @MatrixParam("matrix")
        V matrix;

        @HeaderParam("header")
        V header;

        @CookieParam("cookie")
        V cookie;

        @FormParam("form")
        V form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    @Path("generic-field/{path}")
    public static class OfGenericBase extends GenericBase<String> {}

    /** Serves as a superclass, as a sub-resource and as a bean. */
    public static class Members {
        @PathParam("path")
        String path;

        @QueryParam("query")
        String query;

        @MatrixParam("matrix")
        String matrix;

        @HeaderParam("header")
        String header;

        @CookieParam("cookie")
        String cookie;

        @FormParam("form")
        String form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    @Path("indirect")
    public static class Indirect {
        @Path("locator/{path}")
        public Constructed locator(
                @PathParam("path") String path,
                @QueryParam("query") String query,
                @MatrixParam("matrix") String matrix,
                @HeaderParam("header") String header,
                @CookieParam("cookie") String cookie,
                @FormParam("form") String form) {
            return new Constructed(path, query, matrix, header, cookie, form);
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
    void eachAnnotationGivesTheValueOfItsOwnRequest(String position, Site site) {
        site.postForm("/" + position + "/p;matrix=m?query=q", "form=f", "header", "h", "Cookie", "cookie=c")
                .is(200, "[p, q, m, h, c, f]");
        site.postForm("/" + position + "/P;matrix=M?query=Q", "form=F", "header", "i", "Cookie", "cookie=d")
                .is(200, "[P, Q, M, i, d, F]");
    }

    @ParameterizedTest
    @FieldSource("POSITIONS")
    void anAbsentValueIsNull(String position, Site site) {
        site.postForm("/" + position + "/p", "other=1").is(200, "[p, null, null, null, null, null]");
    }

    @ParameterizedTest
    @FieldSource("POSITIONS")
    void valuesOfTheUriAndTheFormAreDecoded(String position, Site site) {
        site.postForm(
                        "/" + position + "/p%20+;matrix=m%20?query=q%20+",
                        "form=f%20+",
                        "header",
                        "h%20",
                        "Cookie",
                        "cookie=c%20")
                .is(200, "[p +, q  , m , h%20, c%20, f  ]");
    }

    @ParameterizedTest
    @FieldSource("POSITIONS")
    void theFirstOfSeveralValuesIsUsed(String position, Site site) {
        site.postForm(
                        "/" + position + "/p;matrix=m;matrix=n?query=q&query=r",
                        "form=f&form=g",
                        "header",
                        "h",
                        "header",
                        "i")
                .is(200, "[p, q, m, h, null, f]");
    }
}
