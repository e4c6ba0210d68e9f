package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;
import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Locators reach sub-resources as instances, as classes and through {@code ResourceContext}. */
@Differential
@Deploys(
        value = SubResourcesTest.Shop.class,
        unlisted = {SubResourcesTest.Item.class, SubResourcesTest.Tally.class})
class SubResourcesTest {
    public static class Item {
        @PathParam("id")
        String id;

        @QueryParam("q")
        String query;

        @GET
        public String get() {
            return id + " " + query;
        }
    }

    /** The container does not know this class. */
    public static class ForeignItem extends Item {}

    @Singleton
    public static class Tally {
        private final AtomicInteger count = new AtomicInteger();

        @GET
        public String get() {
            return "visit " + count.incrementAndGet();
        }
    }

    @Path("shop")
    public static class Shop {
        @Context
        ResourceContext resources;

        @Path("new/{id}")
        public Item instance() {
            return new Item();
        }

        @Path("class/{id}")
        public Class<Item> type() {
            return Item.class;
        }

        @Path("wildcard/{id}")
        public Class<?> wildcard() {
            return Item.class;
        }

        @Path("object/{id}")
        public Object object() {
            return Item.class;
        }

        @Path("foreign-class/{id}")
        public Class<ForeignItem> foreignType() {
            return ForeignItem.class;
        }

        @Path("context/{id}")
        public Item fromContext() {
            return resources.getResource(Item.class);
        }

        @Path("foreign-context/{id}")
        public Item foreignFromContext() {
            return resources.getResource(ForeignItem.class);
        }

        @Path("init/{id}")
        public Item initialised() {
            return resources.initResource(new Item());
        }

        @Path("null")
        public @Nullable Item missing() {
            return null;
        }

        @Path("gone")
        public Item gone() {
            throw new WebApplicationException(
                    Response.status(410).entity("gone").build());
        }

        @Path("tally")
        public Class<Tally> tally() {
            return Tally.class;
        }

        @GET
        @Path("two/{id}")
        public String two() {
            resources.getResource(Item.class).id = "changed";
            return resources.getResource(Item.class).id;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"class", "wildcard", "object"})
    void aClassThatALocatorReturnsHasTheValuesOfItsOwnRequest(String locator, Site site) {
        site.get("/shop/" + locator + "/1?q=a").exceptAloneOn(RESTEASY, 500).is(200, "1 a");
        site.get("/shop/" + locator + "/2?q=b").exceptAloneOn(RESTEASY, 500).is(200, "2 b");
    }

    @Test
    void onlyJerseyInjectsTheParameterFieldsOfAReturnedClassOutsideTheContainer(Site site) {
        Reply reply = site.get("/shop/foreign-class/1?q=a");
        if (Implementation.CURRENT == JERSEY) {
            reply.is(200, "1 a");
        } else {
            reply.hasStatus(500);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"context", "foreign-context", "init"})
    void resourceContextGivesASubResourceTheValuesOfItsOwnRequest(String locator, Site site) {
        site.get("/shop/" + locator + "/1?q=a").is(200, "1 a");
        site.get("/shop/" + locator + "/2?q=b").is(200, "2 b");
    }

    @Test
    void anInstanceThatALocatorCreatesIsNotInjected(Site site) {
        site.get("/shop/new/1?q=a").is(200, "null null");
    }

    @Test
    void aLocatorCanRefuseTheRequest(Site site) {
        site.get("/shop/null").hasStatus(404);
        site.get("/shop/gone").is(410, "gone");
    }

    @Test
    void aSubResourceIsNoRootResource(Site site) {
        site.get("/shop/context/1").is(200, "1 null");
        site.get("/").hasStatus(404);
    }

    @Test
    void aSingletonSubResourceServesEveryRequest(Site site) {
        site.get("/shop/tally").is(200, "visit 1");
        site.get("/shop/tally").exceptAloneOn(RESTEASY, 200, "visit 1").is(200, "visit 2");
    }

    @Test
    void resourceContextCreatesAnObjectForEachCall(Site site) {
        site.get("/shop/two/1").is(200, "1");
    }

    /** Each step remembers the step before it, so a step that shares its object with another shows a wrong path. */
    public static class Folder {
        @Context
        ResourceContext resources;

        private @Nullable Folder parent;
        private String name = "top";

        @Path("{name}")
        public Folder child(@PathParam("name") String childName) {
            Folder child = resources.getResource(getClass());
            child.parent = this;
            child.name = childName;
            return child;
        }

        @GET
        public String path() {
            return parent == null ? name : parent == this ? "shared " + name : parent.path() + "/" + name;
        }
    }

    @Path("tree")
    public static class Tree {
        @Context
        ResourceContext resources;

        @Path("top")
        public Folder top() {
            return resources.getResource(Folder.class);
        }

        @Path("chain")
        public Class<Link> chain() {
            return Link.class;
        }
    }

    @Test
    @Deploys(
            value = Tree.class,
            unlisted = {Folder.class, Link.class})
    void eachStepOfARecursiveSubResourceHasItsOwnObject(Site site) {
        site.get("/tree/top/a/b").is(200, "top/a/b");
        site.get("/tree/top/c/d").is(200, "top/c/d");
    }

    @Path("top")
    public static class RootFolder extends Folder {}

    /** Jersey alone keeps one object of a root resource's class for each request. */
    @Test
    @Deploys(RootFolder.class)
    void eachStepOfARecursiveRootResourceHasItsOwnObject(Site site) {
        site.get("/top").is(200, "top");
        site.get("/top/a/b").exceptAloneOn(JERSEY, 200, "shared b").is(200, "top/a/b");
    }

    @RequestScoped
    @Path("scoped")
    public static class ScopedFolder extends Folder {}

    @Test
    @Deploys(ScopedFolder.class)
    void theStepsShareAnObjectThatIsExplicitlyRequestScoped(Site site) {
        site.get("/scoped/a/b")
                .exceptAloneOn(JERSEY, 500)
                .exceptAloneOn(RESTEASY, 200, "top/a/b")
                .is(200, "shared b");
    }

    public static class Link {
        private int steps;

        @Path("next")
        public Class<Link> next() {
            steps++;
            return Link.class;
        }

        @GET
        public String get() {
            return steps + " steps";
        }
    }

    @Test
    @Deploys(
            value = Tree.class,
            unlisted = {Folder.class, Link.class})
    void eachStepOfALocatorThatReturnsItsOwnClassHasItsOwnObject(Site site) {
        site.get("/tree/chain/next/next").is(200, "0 steps");
    }

    @Path("owners/{id}")
    public static class Owner {
        @PathParam("id")
        String id;

        @Path("pets/{id}")
        public Pet pet(@Context ResourceContext resources) {
            return resources.getResource(Pet.class);
        }
    }

    public static class Pet {
        @PathParam("id")
        String id;

        @GET
        public String get(@Context UriInfo uri) {
            return "pet " + id + " of " + ((Owner) uri.getMatchedResources().get(1)).id;
        }
    }

    @Test
    @Deploys(value = Owner.class, unlisted = Pet.class)
    void bothStepsHaveTheLastValueOfARepeatedTemplate(Site site) {
        site.get("/owners/1/pets/2").is(200, "pet 2 of 2");
    }

    public static class Personal {
        @Inject
        Caller caller;

        @GET
        public String get() {
            return caller == null ? "nobody" : caller.name();
        }
    }

    @Path("personal")
    public static class Locating {
        @Path("class")
        public Class<Personal> type() {
            return Personal.class;
        }

        @Path("context")
        public Personal fromContext(@Context ResourceContext resources) {
            return resources.getResource(Personal.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"class", "context"})
    @Deploys(value = Locating.class, unlisted = Personal.class)
    void aSubResourceHasItsDependencies(String locator, Site site) {
        site.get("/personal/" + locator, "User", "ann")
                .exceptAloneOn(RESTEASY, 200, "nobody")
                .is(200, "ann");
    }
}
