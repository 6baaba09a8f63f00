//! A notes API: notes in `Sql`, a draft in the `Store`, and a limit in a variable.
//!
//! On Spin, run `spin build && spin up` in this folder. On wasmtime, from the project's root:
//!
//! ```sh
//! cargo build -p notes --release --target wasm32-wasip2 --no-default-features --features wasmtime
//! mkdir -p data
//! wasmtime serve -Scli --addr 127.0.0.1:3000 --dir data::/data target/wasm32-wasip2/release/notes.wasm
//! ```

use mint_wasi::sql::SqlError;
use mint_wasi::{Config, Created, Env, Error, Handler, HttpError, Json, NoContent, Path};
use mint_wasi::{Sql, Store, Validate, h, migrations, routes};
use serde::{Deserialize, Serialize};

h! {
    config = Config::new().migrations(migrations!("migrations"));

    // The prefix of the route in spin.toml.
    mount "/api" => api(),
}

fn api() -> impl Handler {
    routes! {
        "GET /notes" => list,
        "POST /notes" => add,
        "GET /notes/{id}" => read,
        "DELETE /notes/{id}" => remove,

        "GET /draft" => read_draft,
        "PUT /draft" => save_draft,
    }
}

#[derive(Deserialize)]
struct Settings {
    max_notes: Option<u32>,
}

#[derive(Serialize, Deserialize)]
struct Note {
    id: i64,
    text: String,
}

#[derive(Serialize, Deserialize, Validate)]
struct Content {
    #[validate(length(min = 1, max = 10_000))]
    text: String,
}

async fn list(sql: Sql) -> Result<Vec<Note>, SqlError> {
    sql.all("SELECT id, text FROM notes ORDER BY id", ()).await
}

async fn add(
    sql: Sql,
    Env(settings): Env<Settings>,
    Json(content): Json<Content>,
) -> Result<Created<Note>, Error> {
    // One statement both counts and inserts, so requests side by side cannot pass the limit together.
    let insert = "INSERT INTO notes (text) SELECT ? WHERE (SELECT count(*) FROM notes) < ?
                  RETURNING id, text";
    let limit = settings.max_notes.unwrap_or(1000);
    let full = || HttpError::new(409, "notebook_full").message(format!("the limit is {limit}"));
    let note: Note = sql.first(insert, (content.text, limit)).await?.ok_or_else(full)?;
    Ok(Created::at(format!("/api/notes/{}", note.id), note))
}

async fn read(sql: Sql, Path(id): Path<i64>) -> Result<Option<Note>, SqlError> {
    sql.first("SELECT id, text FROM notes WHERE id = ?", (id,)).await
}

async fn remove(sql: Sql, Path(id): Path<i64>) -> Result<Option<NoContent>, SqlError> {
    let removed = sql.execute("DELETE FROM notes WHERE id = ?", (id,)).await?;
    Ok((removed > 0).then_some(NoContent))
}

async fn read_draft(store: Store) -> Result<Option<Content>, Error> {
    let saved = store.get_bytes("draft").await?;
    Ok(saved.map(|bytes| Content { text: String::from_utf8_lossy(&bytes).into() }))
}

async fn save_draft(store: Store, Json(draft): Json<Content>) -> Result<NoContent, Error> {
    store.set_bytes("draft", draft.text).await?;
    Ok(NoContent)
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;
    use serde_json::json;

    use super::mint_app;

    #[test]
    fn empty_note_is_refused() {
        let response = Client::new(mint_app()).post("/api/notes").body(r#"{"text": ""}"#).send();
        response.assert_error(400, "validation_failed");
    }

    #[test]
    fn routes_are_under_the_prefix_only() {
        let client = Client::new(mint_app());
        client.get("/api/notes/first").send().assert_error(400, "invalid_path_parameter");
        client.get("/notes/first").send().assert_status(404);
    }

    #[test]
    fn note_is_kept_until_it_is_removed() {
        let client = Client::new(mint_app()).check_document();
        let note = json!({"id": 1, "text": "Zoë's note'); DROP TABLE notes; --"});
        let created = client.post("/api/notes").json(&json!({"text": note["text"]})).send();
        created.assert_status(201).assert_header("Location", "/api/notes/1");
        client.get("/api/notes/1").send().assert_json(&note);
        client.get("/api/notes").send().assert_json(&[note]);
        client.delete("/api/notes/1").send().assert_status(204);
        client.delete("/api/notes/1").send().assert_status(404);
        client.get("/api/notes/1").send().assert_status(404);
    }

    #[test]
    fn notebook_holds_as_many_notes_as_the_variable_says() {
        let client = Client::new(mint_app()).env("MAX_NOTES", 1).check_document();
        let add = || client.post("/api/notes").body(r#"{"text": "Buy tea"}"#).send();
        add().assert_status(201);
        add().assert_error(409, "notebook_full");
    }

    #[test]
    fn draft_is_absent_until_it_is_saved() {
        let client = Client::new(mint_app()).check_document();
        let draft = json!({"text": "half a thought"});
        client.get("/api/draft").send().assert_status(404);
        client.put("/api/draft").json(&draft).send().assert_status(204);
        client.get("/api/draft").send().assert_json(&draft);
    }
}
