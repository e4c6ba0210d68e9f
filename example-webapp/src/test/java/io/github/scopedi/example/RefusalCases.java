package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.io.ByteArrayInputStream;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad requests, and the limits. */
interface RefusalCases extends RunningLedger {
    String ACCOUNT = "{\"name\":\"Café\",\"balance\":1}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                             | JSON object
            []                                             | JSON object
            null                                           | JSON object
            {"name":"a","balance":1                        | malformed JSON
            {"name":"a","balance":1} {}                    | malformed JSON
            {"name":"a","balance":1,}                      | line 1, column 25
            {"name":"a","balance":1,"balance":2}           | repeats a field
            {"balance":1}                                  | "name" is missing
            {"name":null,"balance":1}                      | "name" is missing
            {"name":7,"balance":1}                         | "name" must be text
            {"name":"","balance":1}                        | "name" must be text
            {"name":" \\t\\u00a0\\u3000","balance":1}      | "name" must be text
            {"name":"a\\u0000","balance":1}                | "name" must not hold
            {"name":"a\\ud83d","balance":1}                | "name" must not hold
            {"name":"a"}                                   | "balance" is missing
            {"name":"a","balance":-1}                      | "balance" must be a whole number
            {"name":"a","balance":1.5}                     | "balance" must be a whole number
            {"name":"a","balance":10.00}                   | "balance" must be a whole number
            {"name":"a","balance":1e999999999}             | "balance" must be a whole number
            {"name":"a","balance":"1"}                     | "balance" must be a whole number
            {"name":"a","balance":9223372036854775808}     | "balance" must be a whole number
            {"name":"a","balance":18446744073709551617}    | "balance" must be a whole number
            """)
    default void refusesABadAccountAndStoresNothing(String body, String detail) throws SQLException {
        long before = database().number("SELECT COUNT(*) FROM accounts");

        assertProblem(client().post("/api/accounts", body), 400, detail);

        assertThat(database().number("SELECT COUNT(*) FROM accounts")).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"to":2,"amount":1}               | "from" is missing
            {"from":1,"amount":1}             | "to" is missing
            {"from":1,"to":2}                 | "amount" is missing
            {"from":1.5,"to":2,"amount":1}    | "from" must be a whole number
            {"from":1,"to":[2],"amount":1}    | "to" must be a whole number
            {"from":1,"to":2,"amount":0}      | "amount" must be a whole number from 1
            {"from":1,"to":2,"amount":-5}     | "amount" must be a whole number from 1
            {"from":1,"to":2,"amount":2.5}    | "amount" must be a whole number from 1
            {"from":1,"to":1,"amount":1}      | "to" must be another account
            """)
    default void refusesABadTransfer(String body, String detail) {
        assertProblem(client().post("/api/transfers", body), 400, detail);
    }

    @Test
    default void refusesANameOfMoreThan100Characters() {
        String body = "{\"name\":\"" + "x".repeat(101) + "\",\"balance\":1}";

        assertProblem(client().post("/api/accounts", body), 400, "\"name\" must be text of 1 to 100 characters");
    }

    @Test
    default void refusesEndlessNesting() {
        assertProblem(client().post("/api/accounts", "[".repeat(60_000)), 400, "malformed JSON");
    }

    @Test
    default void doesNotGuessACharset() {
        assertProblem(
                client().post("/api/accounts", "application/json", ACCOUNT.getBytes(ISO_8859_1)),
                400,
                "not valid UTF-8");
    }

    @Test
    default void takesABodyOf64KibButNoMore() {
        String largest = ACCOUNT + " ".repeat(64 * 1024 - ACCOUNT.getBytes(UTF_8).length);
        ByteArrayInputStream ofUnknownLength = new ByteArrayInputStream((largest + " ").getBytes(UTF_8));

        client().post("/api/accounts", largest).then().statusCode(201);
        assertProblem(client().post("/api/accounts", largest + " "), 413, "64 KiB");
        assertProblem(
                client().request()
                        .contentType("application/json")
                        .body(ofUnknownLength)
                        .post("/api/accounts"),
                413,
                "64 KiB");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"text/plain", "application/xml", "application/json-seq", "application/json; charset=klingon"})
    default void refusesAnotherMediaType(String contentType) {
        assertProblem(client().post("/api/accounts", contentType, ACCOUNT.getBytes(UTF_8)), 415, "Content-Type");
    }

    @ParameterizedTest
    @CsvSource({
        "limit=0, limit",
        "limit=1001, limit",
        "limit=ten, limit",
        "limit=, limit",
        "after=-1, after",
        "after=1.5, after",
        "after=9223372036854775808, after"
    })
    default void refusesBadPaging(String query, String parameter) {
        assertProblem(client().get("/api/accounts?" + query), 400, '"' + parameter + '"');
        assertProblem(client().get("/api/accounts/1/statement?" + query), 400, '"' + parameter + '"');
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DELETE | /api/accounts             | POST, GET, HEAD
            PUT    | /api/accounts/1           | GET, HEAD
            POST   | /api/accounts/1/statement | GET, HEAD
            GET    | /api/transfers            | POST
            PATCH  | /api/pool                 | GET, HEAD
            TRACE  | /                         | GET, HEAD
            """)
    default void refusesAnotherMethodAndNamesTheRightOnes(String method, String path, String allowed) {
        Response response = client().request().request(method, path);

        assertProblem(response, 405, allowed);
        assertThat(response.header("Allow")).isEqualTo(allowed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/api",
                "/api/accounts/one",
                "/api/accounts/%7Bid%7D",
                "/api/accounts/99999999999999999999",
                "/db/h2/V1__ledger.sql"
            })
    default void anUnknownPathIsNotFound(String path) {
        assertProblem(client().get(path), 404, "nothing at this path");
    }
}
