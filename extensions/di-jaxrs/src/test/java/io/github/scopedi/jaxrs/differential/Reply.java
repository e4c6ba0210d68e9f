package io.github.scopedi.jaxrs.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A response, with the assertions about it. */
final class Reply {
    private final Setup setup;
    private final String description;
    private final int status;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final String body;
    private boolean asserted;
    private boolean exempt;

    Reply(Setup setup, HttpResponse<String> response) {
        this.setup = setup;
        this.description = response.request().method() + " " + response.uri().getRawPath() + ", " + setup.description;
        this.status = response.statusCode();
        // Each deployment has another port.
        String authority = response.uri().getAuthority();
        this.body = response.body().replace(authority, "host");
        response.headers()
                .map()
                .forEach((name, values) ->
                        headers.put(name, String.join(",", values).replace(authority, "host")));
        headers.remove("Date");
        if (!body.equals(response.body())) {
            headers.remove("Content-Length");
        }
    }

    /** Asserts the status and the body. */
    Reply is(int expectedStatus, String expectedBody) {
        return check(status + " " + body, expectedStatus + " " + expectedBody);
    }

    /** Asserts the status of a response whose body is the implementation's or the server's own. */
    Reply hasStatus(int expected) {
        return check(String.valueOf(status), String.valueOf(expected));
    }

    /** Asserts the status, and the body without the white space around it. */
    Reply isStripped(int expectedStatus, String expectedBody) {
        return check(status + " " + body.strip(), expectedStatus + " " + expectedBody);
    }

    Reply hasHeader(String name, @Nullable String expected) {
        return check(name + ": " + headers.get(name), name + ": " + expected);
    }

    /**
     * States that an implementation without the library refuses the request with this status. There, the later assertions
     * apply only to the runs with the library, and the responses are not compared.
     */
    Reply exceptAloneOn(Implementation implementation, int statusAlone) {
        return exceptAloneIf(implementation == Implementation.CURRENT, statusAlone);
    }

    /** Like {@link #exceptAloneOn(Implementation, int)}, for an implementation that responds with another body. */
    Reply exceptAloneOn(Implementation implementation, int statusAlone, String bodyAlone) {
        return exceptAloneIf(implementation == Implementation.CURRENT, statusAlone, bodyAlone);
    }

    /** Like {@link #exceptAloneOn(Implementation, int)}, for a difference that depends on the implementation's version. */
    Reply exceptAloneIf(boolean differs, int statusAlone) {
        return except(differs, () -> hasStatus(statusAlone));
    }

    Reply exceptAloneIf(boolean differs, int statusAlone, String bodyAlone) {
        return except(differs, () -> is(statusAlone, bodyAlone));
    }

    private Reply except(boolean differs, Runnable assertion) {
        if (setup == Setup.ALONE && differs) {
            assertion.run();
            exempt = true;
        }
        return this;
    }

    private Reply check(String actual, String expected) {
        asserted = true;
        if (!exempt) {
            assertThat(actual).as("%s, with the body <%s>", description, body).isEqualTo(expected);
        }
        return this;
    }

    boolean wasAsserted() {
        return asserted;
    }

    void assertSameAs(Reply alone) {
        if (!alone.exempt) {
            assertThat(toString())
                    .as("%s, compared with the response without the library", description)
                    .isEqualTo(alone.toString());
        }
    }

    @Override
    public String toString() {
        return status + " " + headers + " " + body;
    }
}
