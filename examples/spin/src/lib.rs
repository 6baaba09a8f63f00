//! A notes API on Spin: notes in SQLite, a draft in the key-value store, and a limit in a variable.

mod notebook;

use mint_wasi::{Config, Error, Handler, HttpError, Json, Path, Reply, StatusCode, h, routes};
use spin_sdk::key_value::Store;
use spin_sdk::variables;

use notebook::{Content, Note, Notebook};

h! {
    // A store's error is ours, even if its text says "invalid" or "exists".
    config = Config::new().status_inference(false);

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

async fn list() -> Result<Vec<Note>, Error> {
    Notebook::open().await?.all().await
}

async fn add(Json(content): Json<Content>) -> Result<Reply<Note>, Error> {
    let limit = variables::get("max_notes").await?;
    let limit: u32 = limit.parse().map_err(|error| format!("the variable max_notes: {error}"))?;
    let full = || HttpError::new(409, "notebook_full").message(format!("the limit is {limit}"));
    let note = Notebook::open().await?.add(content, limit).await?.ok_or_else(full)?;
    let location = format!("/api/notes/{}", note.id);
    Ok(Reply::ok(note).status(201).header("Location", location))
}

async fn read(Path(id): Path<i64>) -> Result<Option<Note>, Error> {
    Notebook::open().await?.find(id).await
}

async fn remove(Path(id): Path<i64>) -> Result<Option<StatusCode>, Error> {
    Ok(Notebook::open().await?.remove(id).await?.map(|_| StatusCode::NO_CONTENT))
}

async fn read_draft() -> Result<Option<Content>, Error> {
    let saved = Store::open_default().await?.get("draft").await?;
    Ok(saved.map(String::from_utf8).transpose()?.map(|text| Content { text }))
}

async fn save_draft(Json(draft): Json<Content>) -> Result<StatusCode, Error> {
    Store::open_default().await?.set("draft", draft.text).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The stores exist only inside Spin, so these cover what is decided before a handler runs.
#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;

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
}
