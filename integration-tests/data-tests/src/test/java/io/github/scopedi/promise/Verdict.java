package io.github.scopedi.promise;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Compares what one request's client, application and log were told with the rows that are stored in the end. */
final class Verdict {
    private final Journal journal;
    private final Caller.Reply reply;
    private final Set<Integer> stored;
    private final List<String> log;
    private final List<String> logOfRequest;
    private final List<String> broken = new ArrayList<>();

    Verdict(Journal journal, String path, Caller.Reply reply, List<String> log) {
        this.journal = journal;
        this.reply = reply;
        this.stored = Entries.storedFor(journal.request);
        this.log = log;
        this.logOfRequest =
                log.stream().filter(message -> message.contains(path + '"')).toList();
        judgeResponse();
        judgeTransactions();
        judgeUnits();
        judgeCallbacks();
        if (journal.hasBegun && !journal.hasFault()) {
            require(reply.isSuccess() && lostRows().isEmpty(), "a request without a fault succeeds");
            require(journal.thrown == null && logOfRequest.isEmpty(), "a request without a fault is quiet");
        }
    }

    private void judgeResponse() {
        if (reply.isSuccess() && !journal.isRollbackOnly) {
            require(
                    journal.rows.stream()
                            .filter(Journal.Row::beforeLastByte)
                            .allMatch(row -> reply.storedAtOnce().contains(row.id())),
                    "a complete success means that every write before its last byte is stored");
        }
        boolean beganAsSuccess = reply.status() == Caller.NO_STATUS ? journal.hasFlushedSuccess : reply.status() < 400;
        if (beganAsSuccess && !journal.isRollbackOnly && !lostRows().isEmpty()) {
            require(errors() > 0, "a write that is lost after a status below 400 is logged");
        }
        require(errors() <= 1, "a request logs at most one error");
        if (logOfRequest.stream().anyMatch(message -> message.contains("has cut the response off"))) {
            require(!reply.isSuccess(), "a response that is cut off is broken");
        }
    }

    private void judgeTransactions() {
        List<Journal.Row> inOrder = journal.rows.stream()
                .filter(row -> row.group() != Journal.RACING)
                .toList();
        for (int i = 1; i < inOrder.size(); i++) {
            Journal.Row earlier = inOrder.get(i - 1);
            Journal.Row later = inOrder.get(i);
            require(
                    earlier.group() != later.group() || isStored(earlier) == isStored(later),
                    "no transaction is half stored");
            require(isStored(earlier) || !isStored(later), "nothing is stored after a write that is lost");
        }
        require(
                journal.rows.stream().filter(Journal.Row::afterRollbackOnly).noneMatch(this::isStored),
                "nothing is stored after setRollbackOnly()");

        Set<Integer> unexpected = new HashSet<>(stored);
        journal.rows.forEach(row -> unexpected.remove(row.id()));
        journal.units.forEach(unit -> unit.rows.forEach(unexpected::remove));
        require(unexpected.isEmpty(), "an insert that has thrown is not stored");
    }

    private void judgeUnits() {
        for (Journal.Unit unit : journal.units) {
            require(
                    unit.isMeantToFail == (unit.failure != null),
                    "a unit fails only by its own fault: " + unit.failure);
            require(
                    unit.rows.stream().allMatch(id -> stored.contains(id) == (unit.failure == null)),
                    "a unit is stored exactly if it has returned normally");
            if (unit.isSubmitted && unit.failure != null) {
                require(log.stream().anyMatch(message -> message.contains(unit.label)), "a failed unit is logged");
            }
        }
    }

    private void judgeCallbacks() {
        for (Journal.Callback callback : journal.callbacks) {
            int runs = callback.runs.get();
            if (!callback.needsSuccess || !journal.hasFault()) {
                require(runs == 1, "a callback runs once");
            }
            if (callback.needsSuccess && runs > 0) {
                require(callback.earlierRows.stream().allMatch(this::isStored), "afterSuccess follows the commit");
            }
        }
    }

    private boolean isStored(Journal.Row row) {
        return stored.contains(row.id());
    }

    private List<Journal.Row> lostRows() {
        return journal.rows.stream().filter(row -> !isStored(row)).toList();
    }

    private long errors() {
        return logOfRequest.stream()
                .filter(message -> message.startsWith("SEVERE"))
                .count();
    }

    private void require(boolean holds, String rule) {
        if (!holds) {
            broken.add(rule);
        }
    }

    boolean breaksARule() {
        return !broken.isEmpty();
    }

    /** Names the kind of outcome, so that the test can check that each kind occurs. */
    String outcome() {
        if (reply.isSuccess()) {
            return errors() == 0 ? "success" : "success with a later loss";
        }
        if (journal.steps.contains(Step.LET_CLIENT_LEAVE)) {
            return "client left";
        }
        return reply.isComplete() ? "error status" : "broken";
    }

    int storedRows() {
        return stored.size();
    }

    @Override
    public String toString() {
        return "%n%s%n  steps %s%n  %s, thrown %s%n  stored %s%n  lost %s%n  log %s"
                .formatted(
                        broken.stream().distinct().collect(Collectors.joining("; ", "Broken rule: ", "")),
                        journal.steps,
                        reply,
                        journal.thrown,
                        stored,
                        lostRows(),
                        logOfRequest);
    }
}
