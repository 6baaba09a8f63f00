//! Routes whose input can grow.
use std::collections::BTreeMap;

use mint_wasi::{FilePart, Form, Json, Path, Validate, h};
use serde::Deserialize;

h! {
    "POST /keys" => |Form(keys): Form<BTreeMap<String, u32>>| keys.len(),
    "POST /list" => |Form(order): Form<Order>| order.items.len(),
    "GET /path/{rest...}" => |Path(rest): Path<String>| rest.len(),
    "POST /nested" => |Form(tree): Form<Tree>| tree.depth(),
    "POST /parts" => |Form(upload): Form<Upload>| upload.files.len(),
    "POST /json" => |Json(items): Json<Vec<Item>>| items.len(),
}

#[derive(Deserialize)]
struct Order {
    items: Vec<Item>,
}

#[derive(Deserialize, Validate)]
struct Item {
    #[validate(length(min = 1))]
    sku: String,
}

#[derive(Deserialize)]
struct Tree {
    next: Option<Box<Tree>>,
    leaves: Vec<u32>,
}

impl Tree {
    fn depth(&self) -> usize {
        self.next.as_ref().map_or(self.leaves.len(), |next| 1 + next.depth())
    }
}

#[derive(Deserialize)]
struct Upload {
    files: Vec<FilePart>,
}
