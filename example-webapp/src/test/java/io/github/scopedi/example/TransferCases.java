package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Transfers and statements. */
interface TransferCases extends RunningLedger {
    @Test
    default void commitsATransferBeforeItAnswers() throws SQLException {
        long from = client().open("From", 1000);
        long to = client().open("To", 5);

        Response sent = client().transfer(from, to, 250);

        long id = sent.then().statusCode(201).extract().jsonPath().getLong("id");
        assertThat(database().rows("SELECT from_id, to_id, amount FROM transfers WHERE id = " + id))
                .containsExactly(List.of(from, to, 250L));
        assertThat(sent.asString())
                .isEqualTo("{\"id\":%s,\"from\":%s,\"to\":%s,\"amount\":250}".formatted(id, from, to));
        assertThat(client().balance(from)).isEqualTo(750);
        assertThat(client().balance(to)).isEqualTo(255);
    }

    @Test
    default void paysTheLastCentButNoMore() {
        long to = client().open("To", 0);
        long from = client().open("From", 10);

        assertProblem(client().transfer(from, to, 11), 409, "Account " + from + " does not have enough money");
        client().transfer(from, to, 10).then().statusCode(201);

        assertThat(client().balance(from)).isZero();
        assertThat(client().balance(to)).isEqualTo(10);
    }

    @Test
    default void movesNothingFromOrToAnUnknownAccount() {
        long known = client().open("Known", 10);

        assertProblem(client().transfer(known, 987654321, 1), 404, "no account 987654321");
        assertProblem(client().transfer(987654321, known, 1), 404, "no account 987654321");

        assertThat(client().balance(known)).isEqualTo(10);
    }

    @Test
    default void refusesToOverflowABalance() {
        long from = client().open("From", 10);
        long to = client().open("To", Long.MAX_VALUE - 1);

        assertProblem(client().transfer(from, to, 2), 400, "\"amount\"");
        client().transfer(from, to, 1).then().statusCode(201);

        assertThat(client().balance(from)).isEqualTo(9);
        assertThat(client().balance(to)).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    default void aStatementPagesThroughBothDirections() {
        long own = client().open("Own", 100);
        long other = client().open("Other", 100);
        long third = client().open("Third", 100);
        String statement = "/api/accounts/" + own + "/statement";
        assertThat(client().get(statement).asString()).isEqualTo("[]");

        Response first = client().transfer(own, other, 1);
        client().transfer(other, own, 2);
        client().transfer(other, third, 3);
        client().transfer(own, third, 4);
        client().transfer(third, own, 5);

        assertThat(client().get(statement).jsonPath().getList("amount")).containsExactly(1, 2, 4, 5);
        assertThat(client().get(statement + "?limit=1").asString()).isEqualTo("[" + first.asString() + "]");
        String nextTwo = statement + "?limit=2&after=" + first.jsonPath().getLong("id");
        assertThat(client().get(nextTwo).jsonPath().getList("amount")).containsExactly(2, 4);
    }
}
