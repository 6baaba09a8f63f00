-- count(*) reads every row that it counts. Triggers keep the counts that a busy page shows.

CREATE TABLE totals (articles INTEGER NOT NULL);
INSERT INTO totals VALUES (0);

CREATE TRIGGER article_added AFTER INSERT ON articles BEGIN
    UPDATE totals SET articles = articles + 1;
END;
CREATE TRIGGER article_removed AFTER DELETE ON articles BEGIN
    UPDATE totals SET articles = articles - 1;
END;

CREATE TABLE tags (name TEXT PRIMARY KEY, articles INTEGER NOT NULL) WITHOUT ROWID;
CREATE INDEX tags_by_popularity ON tags (articles DESC);

CREATE TRIGGER tagging_added AFTER INSERT ON taggings BEGIN
    INSERT INTO tags VALUES (new.tag, 1) ON CONFLICT (name) DO UPDATE SET articles = articles + 1;
END;
CREATE TRIGGER tagging_removed AFTER DELETE ON taggings BEGIN
    UPDATE tags SET articles = articles - 1 WHERE name = old.tag;
    DELETE FROM tags WHERE name = old.tag AND articles = 0;
END;

CREATE TRIGGER favorite_added AFTER INSERT ON favorites BEGIN
    UPDATE articles SET favorites_count = favorites_count + 1 WHERE id = new.article;
END;
CREATE TRIGGER favorite_removed AFTER DELETE ON favorites BEGIN
    UPDATE articles SET favorites_count = favorites_count - 1 WHERE id = old.article;
END;
