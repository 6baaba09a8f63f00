-- AUTOINCREMENT keeps the id of a deleted note from being given to another.
CREATE TABLE IF NOT EXISTS notes (id INTEGER PRIMARY KEY AUTOINCREMENT, text TEXT NOT NULL);
