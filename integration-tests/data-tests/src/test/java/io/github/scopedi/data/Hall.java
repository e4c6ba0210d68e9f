package io.github.scopedi.data;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import java.util.List;

@Entity
public class Hall {
    @Id
    private int id;

    @OneToMany(mappedBy = "hall")
    @OrderBy("number")
    private List<Seat> seats;

    public List<Seat> seats() {
        return seats;
    }
}
