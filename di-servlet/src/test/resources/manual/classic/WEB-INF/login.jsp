Please log in.
