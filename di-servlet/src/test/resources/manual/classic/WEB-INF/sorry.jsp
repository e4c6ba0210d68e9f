Nothing was saved.
