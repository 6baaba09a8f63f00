use serde_json::{Value, json};

use super::{Caller, assert_refused};

/// The titles on a page, and the count of all pages.
#[track_caller]
fn titles(caller: &Caller, query: &str) -> (String, u64) {
    let page = caller.ok(&format!("GET /articles{query}"));
    let articles = page["articles"].as_array().unwrap();
    assert!(articles.iter().all(|article| article.get("body").is_none()));
    let titles = articles.iter().map(|article| article["title"].as_str().unwrap());
    (titles.collect(), page["articlesCount"].as_u64().unwrap())
}

#[test]
fn lists_are_filtered_paged_and_counted() {
    let visitor = Caller::visitor();
    let (ann, bob) = (visitor.user("ann"), visitor.user("bob"));
    let slugs = [
        ann.write("A", &["x"]),
        bob.write("B", &["x", "y"]),
        ann.write("C", &[]),
        ann.write("D", &["x"]),
    ];
    for slug in &slugs[..3] {
        bob.ok(&format!("POST /articles/{slug}/favorite"));
    }
    bob.ok("POST /profiles/ann/follow");

    for (query, page, count) in [
        ("", "DCBA", 4),
        ("?limit=2&offset=1", "CB", 4),
        ("?offset=9", "", 4),
        ("?tag=x", "DBA", 3),
        ("?tag=z", "", 0),
        ("?author=ann&limit=1", "D", 3),
        ("?author=eve", "", 0),
        ("?favorited=bob", "CBA", 3),
        ("?tag=x&author=ann", "DA", 2),
        ("?tag=x&author=ann&favorited=bob", "A", 1),
        ("?tag='%20OR%201", "", 0),
        ("/feed?limit=2", "DC", 3),
    ] {
        assert_eq!(titles(&bob, query), (page.into(), count), "{query}");
    }
    assert_eq!(titles(&ann, "/feed"), (String::new(), 0));
    for query in ["limit=0", "limit=1001", "limit=ten", "offset=-1"] {
        visitor.call(&format!("GET /articles?{query}")).assert_status(422);
    }
}

#[test]
fn slug_is_unique_and_follows_the_title() {
    let ann = Caller::visitor().user("ann");
    let slugs =
        ["Hello, World!", "Hello, World!", "feed", "?", "Grüße"].map(|it| ann.write(it, &[]));
    assert_eq!(slugs, ["hello-world-1", "hello-world-2", "feed-3", "-4", "grüße-5"]);
    ann.ok("GET /articles/gr%C3%BC%C3%9Fe-5");

    let renamed = ann.send("PUT /articles/hello-world-1", json!({"article": {"title": "Bye"}}));
    let article = &renamed.assert_status(200).json::<Value>()["article"];
    assert_eq!((&article["slug"], &article["body"]), (&json!("bye-1"), &json!("b")));
    ann.call("GET /articles/hello-world-1").assert_status(404);
}

#[test]
fn bad_article_or_comment_is_not_saved() {
    let ann = Caller::visitor().user("ann");
    let blank = || json!(["must be at least 1 character"]);
    let article =
        json!({"article": {"title": "", "description": "d", "body": "b", "tagList": [""]}});
    let errors = json!({"title": blank(), "tagList[0]": blank()});
    assert_refused(ann.send("POST /articles", article), 422, errors);
    assert_eq!(titles(&ann, "").1, 0);

    ann.write("A", &[]);
    let change = ann.send("PUT /articles/a-1", json!({"article": {"body": ""}}));
    assert_refused(change, 422, json!({"body": blank()}));
    let comment = ann.send("POST /articles/a-1/comments", json!({"comment": {"body": ""}}));
    assert_refused(comment, 422, json!({"body": blank()}));
    ann.call("DELETE /articles/a-1/comments/first").assert_status(422);
}

#[test]
fn only_its_author_changes_an_article_or_a_comment() {
    let visitor = Caller::visitor();
    let (ann, bob) = (visitor.user("ann"), visitor.user("bob"));
    ann.write("A", &[]);
    bob.write("B", &[]);
    bob.send("POST /articles/a-1/comments", json!({"comment": {"body": "Hi"}})).assert_status(200);

    let forbidden = json!({"body": ["only its author may do that"]});
    let change = json!({"article": {"title": "Mine"}});
    assert_refused(bob.send("PUT /articles/a-1", change), 403, forbidden.clone());
    assert_refused(bob.call("DELETE /articles/a-1"), 403, forbidden.clone());
    assert_refused(ann.call("DELETE /articles/a-1/comments/1"), 403, forbidden);
    bob.call("DELETE /articles/b-2/comments/1").assert_status(404);

    assert_eq!(
        visitor.ok("GET /articles/a-1/comments")["comments"][0]["author"]["username"],
        "bob"
    );
    bob.call("DELETE /articles/a-1/comments/1").assert_status(204);
    assert_eq!(visitor.ok("GET /articles/a-1/comments"), json!({"comments": []}));
}

#[test]
fn favorite_counts_once_for_each_user() {
    let visitor = Caller::visitor();
    let (ann, bob) = (visitor.user("ann"), visitor.user("bob"));
    ann.write("A", &[]);
    for (caller, line, favorited, count) in [
        (&ann, "POST /articles/a-1/favorite", true, 1),
        (&ann, "POST /articles/a-1/favorite", true, 1),
        (&bob, "DELETE /articles/a-1/favorite", false, 1),
        (&bob, "POST /articles/a-1/favorite", true, 2),
        (&visitor, "GET /articles/a-1", false, 2),
        (&ann, "DELETE /articles/a-1/favorite", false, 1),
    ] {
        let article = &caller.ok(line)["article"];
        assert_eq!(
            json!([article["favorited"], article["favoritesCount"]]),
            json!([favorited, count])
        );
    }
}

#[test]
fn deleted_article_leaves_nothing_behind() {
    let ann = Caller::visitor().user("ann");
    ann.write("A", &["rare", "usual", "rare"]);
    ann.write("B", &["usual"]);
    ann.ok("POST /articles/a-1/favorite");
    let comment = json!({"comment": {"body": "Hi"}});
    ann.send("POST /articles/a-1/comments", &comment).assert_status(200);
    assert_eq!(ann.ok("GET /tags"), json!({"tags": ["usual", "rare"]}));

    ann.call("DELETE /articles/a-1").assert_status(204);
    assert_eq!(ann.ok("GET /tags"), json!({"tags": ["usual"]}));
    assert_eq!(["", "?tag=usual", "?favorited=ann"].map(|query| titles(&ann, query).1), [1, 1, 0]);
    for line in ["GET *", "DELETE *", "POST */favorite", "DELETE */favorite", "GET */comments"] {
        ann.call(&line.replace('*', "/articles/a-1")).assert_status(404);
    }
    ann.send("PUT /articles/a-1", json!({"article": {}})).assert_status(404);
    ann.send("POST /articles/a-1/comments", comment).assert_status(404);
}
