-- A comment; with a semicolon, and it's got a quote.
CREATE TABLE users (
    id INTEGER PRIMARY KEY,
    email TEXT NOT NULL UNIQUE,
    motto TEXT DEFAULT 'one; two', /* another; comment */
    "odd;name" TEXT
);
CREATE TABLE likes (
    user INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    post INTEGER NOT NULL,
    PRIMARY KEY (user, post)
);
