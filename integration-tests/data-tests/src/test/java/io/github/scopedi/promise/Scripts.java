package io.github.scopedi.promise;

import static io.github.scopedi.promise.Step.ADD_AFTER_CLOSE;
import static io.github.scopedi.promise.Step.ADD_AFTER_SUCCESS;
import static io.github.scopedi.promise.Step.CHANGE_SETTINGS;
import static io.github.scopedi.promise.Step.CLOSE;
import static io.github.scopedi.promise.Step.DECLARE_LENGTH;
import static io.github.scopedi.promise.Step.DISPATCH;
import static io.github.scopedi.promise.Step.FAIL;
import static io.github.scopedi.promise.Step.FLUSH;
import static io.github.scopedi.promise.Step.FORWARD;
import static io.github.scopedi.promise.Step.HANG_IN_STATEMENT;
import static io.github.scopedi.promise.Step.KILL_CONNECTION;
import static io.github.scopedi.promise.Step.LET_CLIENT_LEAVE;
import static io.github.scopedi.promise.Step.REDIRECT;
import static io.github.scopedi.promise.Step.RUN_UNIT;
import static io.github.scopedi.promise.Step.SEND_LAST_BYTE;
import static io.github.scopedi.promise.Step.SEND_LITTLE;
import static io.github.scopedi.promise.Step.SEND_MUCH;
import static io.github.scopedi.promise.Step.SEND_NO_CONTENT;
import static io.github.scopedi.promise.Step.SET_ERROR_STATUS;
import static io.github.scopedi.promise.Step.SET_ROLLBACK_ONLY;
import static io.github.scopedi.promise.Step.START_RACING_WORKER;
import static io.github.scopedi.promise.Step.START_TASK;
import static io.github.scopedi.promise.Step.START_WORKER;
import static io.github.scopedi.promise.Step.SUBMIT_UNIT;
import static io.github.scopedi.promise.Step.THROW;
import static io.github.scopedi.promise.Step.TIME_OUT;
import static io.github.scopedi.promise.Step.WRITE;
import static io.github.scopedi.promise.Step.WRITE_IN_BLOCK;
import static io.github.scopedi.promise.Step.WRITE_REFUSED_ROW;
import static io.github.scopedi.promise.Step.WRITE_ROW_THAT_KILLS_THE_COMMIT;
import static io.github.scopedi.promise.Step.WRITE_THROUGH_DATA_SOURCE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Generates the steps of requests. About half of the requests have a fault, which may come at any point. */
final class Scripts {
    private final Random random;

    Scripts(long seed) {
        random = new Random(seed);
    }

    List<Step> next() {
        List<Step> steps = new ArrayList<>();
        addWork(steps);
        int firstOutput = steps.size();
        if (random.nextInt(12) == 0) {
            addTimeOut(steps);
        } else {
            addResponse(steps);
            if (random.nextBoolean()) {
                addHandOver(steps, firstOutput);
            }
            if (random.nextBoolean()) {
                steps.add(random.nextInt(steps.size() + 1), fault());
            }
        }
        if (random.nextInt(4) == 0) {
            steps.add(0, CHANGE_SETTINGS);
        }
        return steps;
    }

    private void addWork(List<Step> steps) {
        for (int count = random.nextInt(3); count > 0; count--) {
            steps.add(
                    random.nextInt(4) > 0
                            ? oneOf(WRITE, WRITE_THROUGH_DATA_SOURCE, WRITE_IN_BLOCK)
                            : oneOf(START_RACING_WORKER, RUN_UNIT, SUBMIT_UNIT, ADD_AFTER_SUCCESS, ADD_AFTER_CLOSE));
        }
    }

    private void addBody(List<Step> steps) {
        for (int count = random.nextInt(4); count > 0; count--) {
            steps.add(oneOf(SEND_LITTLE, SEND_MUCH, FLUSH));
            addWork(steps);
        }
    }

    private void addResponse(List<Step> steps) {
        switch (random.nextInt(7)) {
            case 0 -> steps.add(oneOf(SEND_NO_CONTENT, REDIRECT));
            case 1, 2 -> {
                steps.add(DECLARE_LENGTH);
                addBody(steps);
                steps.add(SEND_LAST_BYTE);
            }
            case 3, 4 -> {
                addBody(steps);
                steps.add(CLOSE);
            }
            default -> addBody(steps);
        }
        addWork(steps);
    }

    /** A forward must come before any output, and async work before the response is complete. */
    private void addHandOver(List<Step> steps, int firstOutput) {
        Step handOver = oneOf(FORWARD, DISPATCH, START_TASK, START_WORKER);
        int latest = handOver == FORWARD ? firstOutput : steps.size();
        for (Step ending : List.of(CLOSE, SEND_LAST_BYTE, SEND_NO_CONTENT, REDIRECT)) {
            latest = steps.contains(ending) ? Math.min(latest, steps.indexOf(ending)) : latest;
        }
        steps.add(random.nextInt(latest + 1), handOver);
    }

    /** The worker leaves the response alone, because the server may reuse that object after the time-out. */
    private void addTimeOut(List<Step> steps) {
        addBody(steps);
        steps.add(TIME_OUT);
        addWork(steps);
        if (random.nextBoolean()) {
            steps.add(HANG_IN_STATEMENT);
        }
    }

    private Step fault() {
        return oneOf(
                WRITE_REFUSED_ROW,
                WRITE_REFUSED_ROW,
                WRITE_ROW_THAT_KILLS_THE_COMMIT,
                KILL_CONNECTION,
                THROW,
                FAIL,
                SET_ERROR_STATUS,
                SET_ROLLBACK_ONLY,
                LET_CLIENT_LEAVE,
                LET_CLIENT_LEAVE);
    }

    private Step oneOf(Step... steps) {
        return steps[random.nextInt(steps.length)];
    }
}
