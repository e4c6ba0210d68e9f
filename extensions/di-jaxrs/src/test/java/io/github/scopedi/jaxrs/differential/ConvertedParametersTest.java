package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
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

/** Each parameter annotation converts its values, fills a collection and takes a default in each position. */
@Differential
@Deploys(
        value = {
            ConvertedParametersTest.Fields.class,
            ConvertedParametersTest.Setters.class,
            ConvertedParametersTest.Constructed.class,
            ConvertedParametersTest.Methods.class,
            ConvertedParametersTest.InheritedFields.class,
            ConvertedParametersTest.InheritedSetters.class,
            ConvertedParametersTest.InheritedMethod.class,
            ConvertedParametersTest.Implemented.class,
            ConvertedParametersTest.OfGenericBase.class,
            ConvertedParametersTest.Indirect.class
        },
        unlisted = ConvertedParametersTest.Members.class)
class ConvertedParametersTest {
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
        @DefaultValue("7")
        @PathParam("path")
        List<Integer> path;

        @DefaultValue("7")
        @QueryParam("query")
        List<Integer> query;

        @DefaultValue("7")
        @MatrixParam("matrix")
        List<Integer> matrix;

        @DefaultValue("7")
        @HeaderParam("header")
        List<Integer> header;

        @DefaultValue("7")
        @CookieParam("cookie")
        List<Integer> cookie;

        @DefaultValue("7")
        @FormParam("form")
        List<Integer> form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    @Path("setter/{path}")
    public static class Setters {
        private final Object[] values = new Object[6];

        @DefaultValue("7")
        @PathParam("path")
        public void setPath(List<Integer> value) {
            values[0] = value;
        }

        @DefaultValue("7")
        @QueryParam("query")
        public void setQuery(List<Integer> value) {
            values[1] = value;
        }

        @DefaultValue("7")
        @MatrixParam("matrix")
        public void setMatrix(List<Integer> value) {
            values[2] = value;
        }

        @DefaultValue("7")
        @HeaderParam("header")
        public void setHeader(List<Integer> value) {
            values[3] = value;
        }

        @DefaultValue("7")
        @CookieParam("cookie")
        public void setCookie(List<Integer> value) {
            values[4] = value;
        }

        @DefaultValue("7")
        @FormParam("form")
        public void setForm(List<Integer> value) {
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
                @DefaultValue("7") @PathParam("path") List<Integer> path,
                @DefaultValue("7") @QueryParam("query") List<Integer> query,
                @DefaultValue("7") @MatrixParam("matrix") List<Integer> matrix,
                @DefaultValue("7") @HeaderParam("header") List<Integer> header,
                @DefaultValue("7") @CookieParam("cookie") List<Integer> cookie,
                @DefaultValue("7") @FormParam("form") List<Integer> form) {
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
                @DefaultValue("7") @PathParam("path") List<Integer> path,
                @DefaultValue("7") @QueryParam("query") List<Integer> query,
                @DefaultValue("7") @MatrixParam("matrix") List<Integer> matrix,
                @DefaultValue("7") @HeaderParam("header") List<Integer> header,
                @DefaultValue("7") @CookieParam("cookie") List<Integer> cookie,
                @DefaultValue("7") @FormParam("form") List<Integer> form) {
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
                @DefaultValue("7") @PathParam("path") List<Integer> path,
                @DefaultValue("7") @QueryParam("query") List<Integer> query,
                @DefaultValue("7") @MatrixParam("matrix") List<Integer> matrix,
                @DefaultValue("7") @HeaderParam("header") List<Integer> header,
                @DefaultValue("7") @CookieParam("cookie") List<Integer> cookie,
                @DefaultValue("7") @FormParam("form") List<Integer> form);
    }

    @Path("interface/{path}")
    public static class Implemented implements Api {
        @Override
        public String post(
                List<Integer> path,
                List<Integer> query,
                List<Integer> matrix,
                List<Integer> header,
                List<Integer> cookie,
                List<Integer> form) {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    public abstract static class GenericBase<V> {
        @DefaultValue("7")
        @PathParam("path")
        List<V> path;

        @DefaultValue("7")
        @QueryParam("query")
        List<V> query;

        @DefaultValue("7")
        @MatrixParam("matrix")
        List<V> matrix;

        @DefaultValue("7")
        @HeaderParam("header")
        List<V> header;

        @DefaultValue("7")
        @CookieParam("cookie")
        List<V> cookie;

        @DefaultValue("7")
        @FormParam("form")
        List<V> form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    @Path("generic-field/{path}")
    public static class OfGenericBase extends GenericBase<Integer> {}

    /** Serves as a superclass, as a sub-resource and as a bean. */
    public static class Members {
        @DefaultValue("7")
        @PathParam("path")
        List<Integer> path;

        @DefaultValue("7")
        @QueryParam("query")
        List<Integer> query;

        @DefaultValue("7")
        @MatrixParam("matrix")
        List<Integer> matrix;

        @DefaultValue("7")
        @HeaderParam("header")
        List<Integer> header;

        @DefaultValue("7")
        @CookieParam("cookie")
        List<Integer> cookie;

        @DefaultValue("7")
        @FormParam("form")
        List<Integer> form;

        @POST
        public String post() {
            return Arrays.asList(path, query, matrix, header, cookie, form).toString();
        }
    }

    @Path("indirect")
    public static class Indirect {
        @Path("locator/{path}")
        public Constructed locator(
                @DefaultValue("7") @PathParam("path") List<Integer> path,
                @DefaultValue("7") @QueryParam("query") List<Integer> query,
                @DefaultValue("7") @MatrixParam("matrix") List<Integer> matrix,
                @DefaultValue("7") @HeaderParam("header") List<Integer> header,
                @DefaultValue("7") @CookieParam("cookie") List<Integer> cookie,
                @DefaultValue("7") @FormParam("form") List<Integer> form) {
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
    void aListHasEveryValueInOrder(String position, Site site) {
        site.postForm(
                        "/" + position + "/01;matrix=04;matrix=5?query=02&query=3",
                        "form=09&form=10",
                        "header",
                        "06",
                        "header",
                        "7",
                        "Cookie",
                        "cookie=08")
                .is(200, "[[1], [2, 3], [4, 5], [6, 7], [8], [9, 10]]");
    }

    @ParameterizedTest
    @FieldSource("POSITIONS")
    void anAbsentValueTakesTheDefault(String position, Site site) {
        site.postForm("/" + position + "/1", "other=1").is(200, "[[1], [7], [7], [7], [7], [7]]");
    }

    @ParameterizedTest
    @FieldSource("POSITIONS")
    void aPartOfTheUriThatCannotBeConvertedIsNotFound(String position, Site site) {
        site.postForm("/" + position + "/1", "form=1").hasStatus(200);
        site.postForm("/" + position + "/x", "form=1").hasStatus(404);
        site.postForm("/" + position + "/1?query=x", "form=1").hasStatus(404);
        site.postForm("/" + position + "/1;matrix=x", "form=1").hasStatus(404);
    }

    @ParameterizedTest
    @FieldSource("POSITIONS")
    void anyOtherValueThatCannotBeConvertedIsABadRequest(String position, Site site) {
        site.postForm("/" + position + "/1", "form=1", "header", "x").hasStatus(400);
        site.postForm("/" + position + "/1", "form=1", "Cookie", "cookie=x").hasStatus(400);
        site.postForm("/" + position + "/1", "form=x").hasStatus(400);
    }
}
