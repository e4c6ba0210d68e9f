package io.github.scopedi.races;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A fresh request container, and counts of what it has made and closed. */
final class Subject {
    private static final Def<Subject> SUBJECT = Def.supplied(Subject.class);

    static final Def<Part> PART = Def.of(Part.class, deps -> new Part(deps.get(SUBJECT)))
            .in(Scope.REQUEST)
            .onInit(part -> part.initialised = true);

    /** Closing it notes whether the part that it uses was still open. */
    static final Def<AutoCloseable> USER = Def.<AutoCloseable>of(deps -> {
                Subject subject = deps.get(PART).subject;
                return () -> subject.closedInOrder = subject.closed.get() == 0;
            })
            .in(Scope.SUB_REQUEST);

    /** Fails the first time in each container. */
    static final Def<Part> FLAKY = Def.<Part>of(deps -> {
                Subject subject = deps.get(SUBJECT);
                if (subject.tries.incrementAndGet() == 1) {
                    throw new IOException();
                }
                return new Part(subject);
            })
            .in(Scope.REQUEST);

    /** Returns the part, which it fetches past its own {@code deps}. */
    static final Def<Part> PASSING_ON =
            Def.<Part>of(deps -> deps.container().get(PART)).unshared();

    /** Gives its own result to {@code manage}, so that the definition has to take the result over. */
    static final Def<Part> MANAGING =
            Def.<Part>of(deps -> deps.manage(new Part(deps.get(SUBJECT)))).in(Scope.REQUEST);

    /** More than a request's table has cells, so that the first and the last want the same one. */
    static final List<Def<Part>> CROWD = Stream.generate(
                    () -> Def.<Part>of(deps -> new Part(deps.get(SUBJECT))).in(Scope.REQUEST))
            .limit(33)
            .toList();

    private static final Container APP = Container.builder()
            .add(SUBJECT, PART, USER, FLAKY, PASSING_ON, MANAGING)
            .add(CROWD.toArray(new Def<?>[0]))
            .add(Def.of(deps -> deps.get("pong")).named("ping").in(Scope.REQUEST))
            .add(Def.of(deps -> deps.get("ping")).named("pong").in(Scope.REQUEST))
            .build();

    final AtomicInteger made = new AtomicInteger();
    final AtomicInteger closed = new AtomicInteger();
    final Container container = APP.subContainer().supply(SUBJECT, this);
    volatile boolean closedInOrder;
    private final AtomicInteger tries = new AtomicInteger();

    /** Its fields are plain on purpose: only the container orders their writes before another thread's reads. */
    static final class Part implements AutoCloseable {
        Subject subject;
        int number;
        boolean initialised;

        Part(Subject subject) {
            this.subject = subject;
            this.number = subject.made.incrementAndGet();
        }

        @Override
        public void close() {
            subject.closed.incrementAndGet();
        }
    }

    /** Returns "ok", or the kind of failure. */
    static String outcome(Runnable call) {
        try {
            call.run();
            return "ok";
        } catch (DIException e) {
            return e.kind().name();
        }
    }

    String counts() {
        return "made " + made + " closed " + closed;
    }

    String closeAndCount() {
        container.close();
        return counts();
    }
}
