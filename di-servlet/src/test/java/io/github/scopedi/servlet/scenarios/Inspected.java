package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIInspectorServlet;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Builds and deploys applications with the inspector at {@code /di}, and fetches their pages. */
final class Inspected {
    private Inspected() {}

    static Site deploy(Server server, Container application) throws Exception {
        Site site = new Setup(Registration.NONE)
                .then(new DIFilter(application)::register)
                .then(context -> context.addServlet("inspector", DIInspectorServlet.class)
                        .addMapping("/di"))
                .deployOn(server);
        site.errorPage((request, response) -> {});
        return site;
    }

    /** The query is either empty or starts with a question mark, as the links on the page do. */
    static Document inspect(Site site, String query) {
        HttpResponse<String> reply = site.client().get("/di" + query);
        assertThat(reply.statusCode()).isEqualTo(200);
        return Jsoup.parse(reply.body());
    }

    /** An application of the usual shape: settings, pools and clients, then repositories, services and controllers. */
    static ContainerBuilder shop() {
        ContainerBuilder builder = Container.builder();
        Stream.of("jdbc-url", "pool-size", "mail-host", "payment-key", "cache-size", "region", "banner", "theme")
                .forEach(name -> builder.add(Def.value("setting").named(name)));
        builder.add(
                part("pool", Scope.APP, "jdbc-url", "pool-size"),
                part("mailer", Scope.APP, "mail-host"),
                part("payment-client", Scope.APP, "payment-key", "region"),
                part("cache", Scope.APP, "cache-size"),
                part("clock", Scope.APP),
                part("json", Scope.APP),
                part("connection", Scope.REQUEST, "pool"),
                part("current-user", Scope.REQUEST, "connection"));
        List<String> topics =
                List.of(("account address basket catalog coupon customer delivery invoice media newsletter order"
                                + " payment price product rating refund report return review search shipment stock supplier tax"
                                + " voucher wishlist")
                        .split(" ", -1));
        List<String> tools = List.of("mailer", "payment-client", "cache", "clock");
        for (int i = 0; i < topics.size(); i++) {
            String topic = topics.get(i);
            String related = topics.get((i * 7 + 3) % topics.size());
            builder.add(
                    part(topic + "-repository", Scope.REQUEST, "connection"),
                    part(
                            topic + "-service",
                            Scope.REQUEST,
                            topic + "-repository",
                            related + "-repository",
                            tools.get(i % 4)),
                    part(topic + "-controller", Scope.REQUEST, topic + "-service", "json", "current-user"));
            if (i % 5 == 0) {
                builder.add(part(topic + "-export", Scope.SUB_REQUEST, topic + "-service", "pool"));
            }
        }
        return builder;
    }

    static Def<Object> part(String name, Scope scope, String... needs) {
        return Def.<Object>of(deps -> Stream.of(needs).map(deps::get).toList())
                .named(name)
                .in(scope);
    }
}
