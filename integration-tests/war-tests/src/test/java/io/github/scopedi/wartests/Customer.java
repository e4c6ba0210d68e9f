package io.github.scopedi.wartests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.site.Waiting;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.stream.Collectors;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** A user of the bank, who keeps the session's cookie and follows no redirects. */
final class Customer {
    record Page(int status, String location, Document html) {
        String heading() {
            return html.select("h1").text();
        }

        String alert() {
            return html.select("[role=alert]").text();
        }

        boolean redirectsTo(String path) {
            return status == 302 && location.equals("/bank" + path);
        }
    }

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();
    private final StandaloneTomcat tomcat;

    Customer(StandaloneTomcat tomcat) {
        this.tomcat = tomcat;
    }

    Customer logIn(String name) throws IOException, InterruptedException {
        assertThat(post("/login", Map.of("name", name, "password", Database.PASSWORD)))
                .matches(page -> page.redirectsTo("/account/transfers"));
        return this;
    }

    Page transfer(String recipient, int amount, String note) throws IOException, InterruptedException {
        return post(
                "/account/transfers", Map.of("recipient", recipient, "amount", String.valueOf(amount), "note", note));
    }

    Page get(String path) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(tomcat.uri("/bank" + path)));
    }

    Page post(String path, Map<String, String> form) throws IOException, InterruptedException {
        String body = form.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        return send(HttpRequest.newBuilder(tomcat.uri("/bank" + path))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    /** Returns the response of the application that shares the bank's pool. */
    String visitNeighbour(String path) throws IOException, InterruptedException {
        Page page = send(HttpRequest.newBuilder(tomcat.uri(path)));
        assertThat(page.status()).as(page.html().text()).isEqualTo(200);
        return page.html().text();
    }

    private Page send(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> response =
                http.send(request.timeout(Waiting.LIMIT).build(), HttpResponse.BodyHandlers.ofString());
        return new Page(
                response.statusCode(),
                response.headers().firstValue("Location").orElse(""),
                Jsoup.parse(response.body()));
    }
}
