package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Participant;
import io.github.scopedi.spi.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The participant that the page on integrations shows. */
class SpiParticipantTest {
    static final class Broker {
        final List<String> published = new ArrayList<>();

        void publish(String message) {
            published.add(message);
        }
    }

    interface Sender {
        void send(String message);
    }

    /** Keeps messages back until the commit. */
    static final class Outbox implements Participant {
        private final Broker broker;
        private final List<String> waiting = new ArrayList<>();
        private boolean published;
        private boolean ended;

        Outbox(Broker broker) {
            this.broker = broker;
        }

        synchronized void add(String message) {
            if (ended) {
                throw new IllegalStateException("The request has ended.");
            }
            waiting.add(message);
        }

        @Override
        public synchronized boolean hasUncommittedWork() {
            return !waiting.isEmpty();
        }

        @Override
        public synchronized boolean hasCommittedWork() {
            return published;
        }

        @Override
        public synchronized void prepare() {
            if (ended && hasUncommittedWork()) {
                throw new IllegalStateException("The messages have been discarded.");
            }
        }

        @Override
        public synchronized void commit(boolean last) {
            prepare();
            published |= hasUncommittedWork();
            waiting.forEach(broker::publish);
            waiting.clear();
            ended |= last;
        }

        @Override
        public synchronized void markRollbackOnly() {
            waiting.clear();
        }

        @Override
        public synchronized void end() {
            ended = true;
        }
    }

    static final Def<Outbox> OUTBOX = Def.of(Outbox.class, deps -> {
                Outbox outbox = new Outbox(deps.get(Broker.class));
                Containers.enlist(deps, outbox);
                return outbox;
            })
            .in(Scope.REQUEST)
            .tagged(Tags.PARTICIPANT);

    static final Def<Sender> SENDER = Def.of(Sender.class, deps -> {
                Supplier<Optional<Container>> current = Containers.currentRequest(deps.container());
                Broker broker = deps.get(Broker.class);
                return message -> current.get()
                        .ifPresentOrElse(request -> request.get(OUTBOX).add(message), () -> broker.publish(message));
            })
            .eager();

    @Test
    void aSingletonsMessagesJoinTheTransactionOfTheCurrentUnit() {
        Broker broker = new Broker();
        Container app = Fixtures.app(Def.value(Broker.class, broker), OUTBOX, SENDER);
        Sender sender = app.get(SENDER);

        app.unitOfWork().run(unit -> {
            sender.send("undone");
            unit.afterClose(() -> sender.send("from a callback"));
            unit.setRollbackOnly();
        });
        app.unitOfWork().run(unit -> {
            sender.send("first");
            unit.succeed();
            sender.send("second");
            assertThat(broker.published).endsWith("first");
        });

        assertThat(broker.published).containsExactly("from a callback", "first", "second");
    }
}
