package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Opening and reading accounts. */
interface AccountCases extends RunningLedger {
    @Test
    default void opensAnAccountAndSaysWhereItIs() {
        Response opened = client().post("/api/accounts", "{\"name\":\"Rent\",\"balance\":1000}");

        long id = opened.then()
                .statusCode(201)
                .contentType("application/json")
                .extract()
                .jsonPath()
                .getLong("id");
        assertThat(opened.asString()).isEqualTo("{\"id\":" + id + ",\"name\":\"Rent\",\"balance\":1000}");
        assertThat(opened.header("Location")).isEqualTo("/api/accounts/" + id);
        assertThat(client().get(opened.header("Location")).asString()).isEqualTo(opened.asString());
    }

    static Stream<String> names() {
        return Stream.of(
                "Żółć, 家賃, إيجار",
                "😀".repeat(100),
                "x".repeat(100),
                "  spaces stay  ",
                "two\nlines",
                "<b>'); DROP TABLE accounts; -- \\ \" ? ${x}");
    }

    @ParameterizedTest
    @MethodSource("names")
    default void storesANameExactly(String name) {
        long id = client().open(name, 0);

        assertThat(client().get("/api/accounts/" + id).jsonPath().getString("name"))
                .isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({
        "application/json, UTF-8, true",
        "application/json, UTF-16LE, true",
        "application/json, UTF-16BE, true",
        "application/json, UTF-32LE, true",
        "application/json, UTF-32BE, true",
        "application/json; charset=ISO-8859-1, UTF-8, true",
        "application/json; charset=UTF-16, UTF-16LE, true",
        "application/json; charset=UTF-16LE, UTF-16LE, false",
        "application/json; charset=windows-1252, windows-1252, false",
        "Application/JSON;Charset=\"iso-8859-15\", ISO-8859-15, false"
    })
    default void honoursAByteOrderMarkOrADeclaredCharset(String contentType, Charset charset, boolean marked) {
        byte[] body = ((marked ? "\uFEFF" : "") + "{\"name\":\"Café €\",\"balance\":1}").getBytes(charset);

        Response opened = client().post("/api/accounts", contentType, body);

        assertThat(opened.jsonPath().getString("name")).as(opened.asString()).isEqualTo("Café €");
    }

    @Test
    default void keepsTheLargestBalanceExactly() {
        assertThat(client().balance(client().open("Rich", Long.MAX_VALUE))).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    default void listsAccountsInPagesInIdOrder() {
        List<Long> ids =
                IntStream.range(0, 102).mapToObj(i -> client().open("Page", i)).toList();
        String after = "/api/accounts?after=" + ids.get(0);

        assertThat(client().get(after).jsonPath().getList("id", Long.class)).isEqualTo(ids.subList(1, 101));
        assertThat(client().get(after + "&limit=2").jsonPath().getList("id", Long.class))
                .isEqualTo(ids.subList(1, 3));
        assertThat(client().get("/api/accounts?limit=1000").jsonPath().getList("id", Long.class))
                .isSorted()
                .containsAll(ids);
        assertThat(client().get("/api/accounts?after=" + ids.get(101)).asString())
                .isEqualTo("[]");
    }

    @Test
    default void anUnknownAccountIsNotFound() {
        assertProblem(client().get("/api/accounts/987654321"), 404, "no account 987654321");
        assertProblem(client().get("/api/accounts/987654321/statement"), 404, "no account 987654321");
    }
}
