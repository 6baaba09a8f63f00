-- Ids only grow, so the newest article has the highest.
CREATE TABLE articles (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    author INTEGER NOT NULL REFERENCES users,
    slug_words TEXT NOT NULL,
    -- The id keeps articles with one title apart.
    slug TEXT GENERATED ALWAYS AS (slug_words || '-' || id) STORED UNIQUE,
    title TEXT NOT NULL,
    description TEXT NOT NULL,
    favorites_count INTEGER NOT NULL DEFAULT 0,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    updated_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    -- The body is last, so that a list does not have to read past it.
    body TEXT NOT NULL
);
CREATE INDEX articles_by_author ON articles (author);

CREATE TABLE taggings (
    tag TEXT NOT NULL,
    article INTEGER NOT NULL REFERENCES articles ON DELETE CASCADE,
    PRIMARY KEY (tag, article)
) WITHOUT ROWID;
CREATE INDEX taggings_by_article ON taggings (article);

CREATE TABLE favorites (
    user INTEGER NOT NULL REFERENCES users,
    article INTEGER NOT NULL REFERENCES articles ON DELETE CASCADE,
    PRIMARY KEY (user, article)
) WITHOUT ROWID;
CREATE INDEX favorites_by_article ON favorites (article);

CREATE TABLE comments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    article INTEGER NOT NULL REFERENCES articles ON DELETE CASCADE,
    author INTEGER NOT NULL REFERENCES users,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    body TEXT NOT NULL
);
CREATE INDEX comments_by_article ON comments (article);
