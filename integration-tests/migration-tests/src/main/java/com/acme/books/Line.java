package com.acme.books;

import com.google.inject.assistedinject.Assisted;

public interface Line {
    String describe();

    interface Factory {
        Line create(@Assisted("title") String title, @Assisted("note") String note, int copies);
    }
}
