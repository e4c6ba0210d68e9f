package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIInspectorServlet;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import java.net.http.HttpResponse;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Deploys applications with the inspector at {@code /di}, and fetches their pages. */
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
}
