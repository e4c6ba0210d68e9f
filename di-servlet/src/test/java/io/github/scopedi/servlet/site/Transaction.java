package io.github.scopedi.servlet.site;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Action;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A request object that commits as a test says, and keeps the story of its life. */
public final class Transaction implements AutoCloseable {
    public static final String COMMITTED = "committed";
    public static final String ROLLED_BACK = "rolled back";

    private final List<String> story = new CopyOnWriteArrayList<>();
    private volatile Action<Transaction> commit = self -> {};

    /** Defines one for each request, and another named "late". */
    public static final class Module implements DIModule {
        @Override
        public void configure(Binder binder) {
            Def<Transaction> transaction = Def.of(Transaction.class, deps -> new Transaction())
                    .in(Scope.REQUEST)
                    .onSuccess(open -> {
                        open.commit.run(open);
                        open.story.add(COMMITTED);
                    })
                    .onFailure((open, cause) -> open.story.add(ROLLED_BACK));
            binder.add(transaction, transaction.named("late"));
        }
    }

    public Transaction onCommit(Action<Transaction> action) {
        commit = action;
        return this;
    }

    public void note(String event) {
        story.add(event);
    }

    /** Waits until it has closed, and checks that this is all that happened before. */
    public void assertStory(String... events) {
        Waiting.eventually(() -> assertThat(story).endsWith(Probe.CLOSED));
        assertThat(story.subList(0, story.size() - 1)).containsExactly(events);
    }

    @Override
    public void close() {
        story.add(Probe.CLOSED);
    }
}
