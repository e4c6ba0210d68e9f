package io.github.scopedi.servlet.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.http.HttpSessionEvent;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpSession;

/**
 * A session that was stored under an earlier release must load in every later release. The fixture holds the bytes that the
 * {@code Token} of release 0.2.0 (commit 2e72d0e) wrote to an {@code ObjectOutputStream}. Never regenerate the fixture.
 */
class StoredTokenTest {
    private static final String FIXTURE = "/stored/token-0.2.0.ser";

    // The session that the stored token was created for, and the attribute in which release 0.2.0 kept the token.
    private static final String SESSION_ID = "node0k7q2m9x4c1vb0";
    private static final long CREATION_TIME = 1_797_897_600_000L;
    private static final String ATTRIBUTE = "io.github.scopedi.session";

    @Test
    void aStoredTokenStillIdentifiesItsSessionAndNoOther() throws Exception {
        Token stored = readFixture();

        assertThat(stored)
                .isEqualTo(new Token(session(SESSION_ID, CREATION_TIME)))
                .hasSameHashCodeAs(new Token(session(SESSION_ID, CREATION_TIME)))
                .isNotEqualTo(new Token(session("another", CREATION_TIME)))
                .isNotEqualTo(new Token(session(SESSION_ID, CREATION_TIME + 1)));
    }

    @Test
    void aStoredTokenStillReportsWhatHappensToItsSession() throws Exception {
        Token stored = readFixture();
        List<String> events = new ArrayList<>();
        MockHttpSession session = session(SESSION_ID, CREATION_TIME);
        session.getServletContext().setAttribute(Token.ATTRIBUTE, recordingTo(events));
        session.setAttribute(ATTRIBUTE, stored);
        assertThat(stored.isIn(session)).isTrue();

        stored.sessionDidActivate(new HttpSessionEvent(session));
        stored.sessionWillPassivate(new HttpSessionEvent(session));
        session.invalidate();

        assertThat(events).containsExactly("loaded", "stored", "ended");
    }

    private static Token readFixture() throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(StoredTokenTest.class.getResourceAsStream(FIXTURE))) {
            return (Token) in.readObject();
        }
    }

    private static MockHttpSession session(String id, long created) {
        return new MockHttpSession(null, id) {
            @Override
            public long getCreationTime() {
                return created;
            }
        };
    }

    private static Token.Listener recordingTo(List<String> events) {
        return new Token.Listener() {
            @Override
            public void ended(Token token) {
                events.add("ended");
            }

            @Override
            public void stored(Token token, int secondsToLive) {
                events.add("stored");
            }

            @Override
            public void loaded(Token token) {
                events.add("loaded");
            }
        };
    }
}
