package com.acme.books;

import com.google.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** Works through a queue, outside any web request. */
public class DeliveryConsumer {
    private final Deliveries deliveries;

    @Inject
    DeliveryConsumer(Deliveries deliveries) {
        this.deliveries = deliveries;
    }

    /** Empties the queue, and returns the messages that were rejected. */
    public List<String> drain(Queue<String> messages) {
        List<String> rejected = new ArrayList<>();
        for (String message = messages.poll(); message != null; message = messages.poll()) {
            try {
                deliveries.receive(message);
            } catch (IllegalArgumentException e) {
                rejected.add(message);
            }
        }
        return rejected;
    }
}
