package io.github.scopedi.boot;

import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Transaction;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Begins a transaction, and then ends the request in the way that the path names. */
@RestController
class Outcomes {
    private static final class Answered extends RuntimeException {
        private static final long serialVersionUID = 1;

        final int status;

        Answered(int status) {
            this.status = status;
        }
    }

    private volatile Transaction latest;

    Transaction latest() {
        return latest;
    }

    @PostMapping("/now/{outcome}")
    String now(@PathVariable String outcome, HttpServletRequest request) {
        latest = DI.get(request, Transaction.class);
        return end(outcome);
    }

    @PostMapping("/later/{outcome}")
    Callable<String> later(@PathVariable String outcome, HttpServletRequest request) {
        latest = DI.get(request, Transaction.class);
        return () -> end(outcome);
    }

    private String end(String outcome) {
        switch (outcome) {
            case "done" -> {}
            case "refused" ->
                latest.onCommit(refused -> {
                    throw new IOException("no");
                });
            case "unhandled" -> throw new IllegalStateException();
            case "gone" -> throw new ResponseStatusException(HttpStatus.GONE);
            default -> throw new Answered(Integer.parseInt(outcome));
        }
        return "booked";
    }

    @ExceptionHandler
    ResponseEntity<String> answer(Answered thrown) {
        return ResponseEntity.status(thrown.status).body("handled");
    }
}
