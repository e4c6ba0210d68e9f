package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.either;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Annotations and types are inherited from superclasses and interfaces as they are without the library. */
@Differential
class InheritanceTest {
    public abstract static class Crud<K> {
        @PathParam("id")
        K id;

        @GET
        public String get() {
            return describe(id);
        }
    }

    private static String describe(@Nullable Object value) {
        return value == null ? "null" : value.getClass().getSimpleName() + " " + value;
    }

    @Path("long/{id}")
    public static class ByLong extends Crud<Long> {}

    @Path("text/{id}")
    public static class ByText extends Crud<String> {}

    @Test
    @Deploys({ByLong.class, ByText.class})
    void aFieldOfAGenericBaseClassHasEachSubclassesType(Site site) {
        site.get("/long/07").is(200, "Long 7");
        site.get("/text/07").is(200, "String 07");
        site.get("/long/x").hasStatus(404);
    }

    public abstract static class Middle<U, N> extends Crud<N> {}

    @Path("deep/{id}")
    public static class Deep extends Middle<String, Integer> {}

    @Test
    @Deploys(Deep.class)
    void aTypeArgumentIsFollowedThroughSeveralClasses(Site site) {
        site.get("/deep/07").is(200, "Integer 7");
    }

    public abstract static class SetterBase<K> {
        private K id;

        @PathParam("id")
        public void setId(K id) {
            this.id = id;
        }

        @GET
        public String get() {
            return describe(id);
        }
    }

    @Path("setter/{id}")
    public static class BySetter extends SetterBase<Long> {}

    @Test
    @Deploys(BySetter.class)
    void aSetterOfAGenericBaseClassHasTheSubclassesType(Site site) {
        site.get("/setter/07").is(200, "Long 7");
    }

    public abstract static class MethodBase<K> {
        @GET
        public String get(@PathParam("id") K id) {
            return describe(id);
        }
    }

    @Path("method/{id}")
    public static class ByMethod extends MethodBase<Long> {}

    @Test
    @Deploys(ByMethod.class)
    void aMethodOfAGenericBaseClassHasTheSubclassesType(Site site) {
        site.get("/method/07").is(200, "Long 7");
    }

    @Path("api/{id}")
    @Produces("text/api")
    public interface Api {
        @GET
        String get(@PathParam("id") Long id);

        @GET
        @Path("default")
        default String byDefault(@QueryParam("q") String query) {
            return "default " + query;
        }
    }

    public static class Implemented implements Api {
        @QueryParam("q")
        String query;

        @Override
        public String get(Long id) {
            return describe(id) + " " + query;
        }
    }

    @Test
    @Deploys(Implemented.class)
    void anInterfaceGivesThePathTheMediaTypeAndTheParameters(Site site) {
        site.get("/api/07?q=1").is(200, "Long 7 1");
        site.get("/api/07/default?q=1").is(200, "default 1");
    }

    public interface GenericApi<K> {
        @GET
        String get(@PathParam("id") K id);
    }

    @Path("generic-api/{id}")
    public static class OfGenericApi implements GenericApi<Long> {
        @Override
        public String get(Long id) {
            return describe(id);
        }
    }

    @Test
    @Deploys(OfGenericApi.class)
    void aMethodOfAGenericInterfaceHasTheImplementingClassesType(Site site) {
        site.get("/generic-api/07").is(200, "Long 7");
    }

    @Path("parent")
    public abstract static class Parent {
        @GET
        public abstract String get(@QueryParam("q") String query);
    }

    public static class Child extends Parent {
        @Override
        public String get(String query) {
            return "child " + query;
        }
    }

    @Test
    @Deploys(Child.class)
    void anAbstractClassGivesThePathAndTheParameters(Site site) {
        site.get("/parent?q=1").is(200, "child 1");
    }

    public abstract static class Secretive {
        @QueryParam("a")
        private String value;

        String inherited() {
            return value;
        }
    }

    @Path("private")
    public static class SameName extends Secretive {
        @QueryParam("b")
        private String value;

        @GET
        public String get() {
            return inherited() + " " + value;
        }
    }

    @Test
    @Deploys(SameName.class)
    void privateFieldsOfOneNameAreBothInjected(Site site) {
        site.get("/private?a=1&b=2").is(200, "1 2");
    }

    public abstract static class Recording {
        final List<String> calls = new ArrayList<>();

        @QueryParam("a")
        public void setValue(String value) {
            calls.add("base " + value);
        }

        @GET
        public String get() {
            return calls.toString();
        }
    }

    @Path("annotated-override")
    public static class AnnotatedOverride extends Recording {
        @Override
        @QueryParam("b")
        public void setValue(String value) {
            calls.add("override " + value);
        }
    }

    @Test
    @Deploys(AnnotatedOverride.class)
    void anOverridingSettersAnnotationReplacesTheInheritedOne(Site site) {
        site.get("/annotated-override?a=1&b=2").is(200, "[override 2]");
    }

    @Path("plain-override")
    public static class PlainOverride extends Recording {
        @Override
        public void setValue(String value) {
            calls.add("override " + value);
        }
    }

    @Test
    @Deploys(PlainOverride.class)
    void anOverridingSetterWithoutAnnotationsIsNotCalled(Site site) {
        site.get("/plain-override?a=1").is(200, "[]");
    }

    public interface Settable {
        @QueryParam("q")
        void setQuery(String query);
    }

    @Path("interface-setter")
    public static class InterfaceSetter implements Settable {
        private String query = "unset";

        @Override
        public void setQuery(String query) {
            this.query = query;
        }

        @GET
        public String get() {
            return query;
        }
    }

    @Test
    @Deploys(InterfaceSetter.class)
    void anAnnotationOnAnInterfacesSetterIsIgnored(Site site) {
        site.get("/interface-setter?q=1").is(200, "unset");
    }

    @Path("odd-setters")
    public static class OddSetters {
        private String hidden = "unset";
        private String unnamed = "unset";

        @QueryParam("q")
        void setHidden(String value) {
            hidden = value;
        }

        @QueryParam("q")
        public void take(String value) {
            unnamed = value;
        }

        @GET
        public String get() {
            return hidden + " " + unnamed;
        }
    }

    @Test
    @Deploys(OddSetters.class)
    void aSetterNeedNotBePublicAndOnlyOnJerseyCanHaveAnyName(Site site) {
        site.get("/odd-setters?q=1").is(200, either("1 1", "1 unset"));
    }
}
