package io.github.scopedi.data;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

@Entity
public class Seat {
    @Id
    private int number;

    @ManyToOne(fetch = FetchType.LAZY)
    private Hall hall;

    protected Seat() {}

    public Seat(int number, Hall hall) {
        this.number = number;
        this.hall = hall;
    }

    public int number() {
        return number;
    }

    public Hall hall() {
        return hall;
    }
}
