package io.github.scopedi.test;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Participant;
import io.github.scopedi.spi.Tags;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A transaction that writes each call of the container to a log. */
final class RecordingParticipant implements Participant {
    private final String name;
    private final List<String> log;
    private final Map<String, Container.Callback> hooks = new ConcurrentHashMap<>();
    private volatile boolean uncommitted;
    private volatile boolean committed;
    private volatile boolean ended;

    RecordingParticipant(String name, List<String> log) {
        this.name = name;
        this.log = log;
    }

    /** Defines a named participant of the request scope that fetches the named objects first. */
    static Def<RecordingParticipant> participant(String name, List<String> log, String... needs) {
        return Def.of(RecordingParticipant.class, deps -> {
                    Arrays.stream(needs).forEach(deps::get);
                    RecordingParticipant participant = new RecordingParticipant(name, log);
                    Containers.enlist(deps, participant);
                    return participant;
                })
                .named(name)
                .in(Scope.REQUEST)
                .tagged(Tags.PARTICIPANT);
    }

    RecordingParticipant write() {
        uncommitted = true;
        return this;
    }

    /** Runs a hook in the next call of "prepare", "commit" or "end". */
    RecordingParticipant during(String step, Container.Callback hook) {
        hooks.put(step, hook);
        return this;
    }

    RecordingParticipant failIn(String step, Exception failure) {
        return during(step, () -> {
            throw failure;
        });
    }

    boolean hasEnded() {
        return ended;
    }

    private void runHook(String step) throws Exception {
        Container.Callback hook = hooks.remove(step);
        if (hook != null) {
            hook.run();
        }
    }

    @Override
    public boolean hasUncommittedWork() {
        return uncommitted;
    }

    @Override
    public boolean hasCommittedWork() {
        return committed;
    }

    @Override
    public void prepare() throws Exception {
        log.add("prepare " + name);
        runHook("prepare");
    }

    @Override
    public void commit(boolean last) throws Exception {
        runHook("commit");
        log.add((last ? "last commit " : "commit ") + name);
        committed |= uncommitted;
        uncommitted = false;
        ended |= last;
    }

    @Override
    public void markRollbackOnly() {
        log.add("mark " + name);
        uncommitted = false;
    }

    @Override
    public void release() {
        log.add("release " + name);
    }

    @Override
    public void cancel() {
        log.add("cancel " + name);
    }

    @Override
    public void end() throws Exception {
        if (!ended) {
            ended = true;
            log.add("end " + name);
            runHook("end");
        }
    }

    @Override
    public String toString() {
        return "the transaction of " + name;
    }
}
