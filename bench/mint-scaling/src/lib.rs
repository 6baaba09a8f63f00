//! Routes whose input can grow.
#![allow(dead_code, reason = "the fields are there to be filled")]
use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use mint_wasi::{FilePart, Form, Json, Path, Validate, h};
use serde::Deserialize;

h! {
    "POST /keys" => |Form(keys): Form<BTreeMap<String, u32>>| keys.len(),
    "POST /list" => |Form(order): Form<Order>| order.items.len(),
    "GET /path/{rest...}" => |Path(rest): Path<String>| rest.len(),
    "POST /nested" => |Form(tree): Form<Tree>| tree.depth(),
    "POST /parts" => |Form(upload): Form<Upload>| upload.files.len(),
    "POST /json" => |Json(items): Json<Vec<Item>>| items.len(),

    "POST /link" => |Json(link): Json<Link>| link.url.as_str().len(),
    "POST /strict" => |Json(strict): Json<Strict>| strict.item.sku.len(),
    "POST /rows" => |Json(rows): Json<Rows>| rows.rows.len(),
    "POST /event" => |Json(Event::Listed(rows)): Json<Event>| rows.rows.len(),
    "POST /wide" => |Form(wide): Form<Wide>| wide.items.len(),
    "POST /flat" => |Form(flat): Form<Flat>| flat.wide.items.len(),
    "POST /shelf" => |Form(shelf): Form<Shelf>| shelf.stock.items.len() + shelf.stock.by.len(),
    "POST /search" => |Form(search): Form<Search>| search.rest.len(),
    "POST /slots" => |Form(slots): Form<Slots>| slots.slots.len(),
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

/// Its error quotes the whole text.
#[derive(Deserialize)]
struct Link {
    url: url::Url,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Strict {
    #[serde(flatten)]
    item: Item,
}

#[derive(Deserialize)]
struct Rows {
    rows: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    name: String,
    from: Option<Ipv4Addr>,
}

#[derive(Deserialize)]
#[serde(tag = "kind")]
enum Event {
    Listed(Rows),
}

/// Each field that is absent or blank takes a pass to learn about.
#[derive(Deserialize)]
struct Wide {
    items: Vec<Line>,
    a: bool,
    b: bool,
    c: bool,
}

#[derive(Deserialize)]
struct Line {
    name: String,
    a: bool,
    b: bool,
    c: bool,
    d: bool,
    #[serde(default)]
    i: u32,
    #[serde(default)]
    j: u32,
    #[serde(default)]
    k: u32,
    #[serde(default)]
    l: u32,
}

#[derive(Deserialize)]
struct Flat {
    #[serde(flatten)]
    wide: Wide,
}

#[derive(Deserialize)]
struct Shelf {
    #[serde(flatten)]
    stock: Stock,
}

#[derive(Deserialize)]
struct Stock {
    #[serde(default)]
    items: Vec<Row>,
    #[serde(default)]
    by: BTreeMap<String, Paging>,
}

#[derive(Deserialize)]
struct Paging {
    limit: u8,
    desc: bool,
}

#[derive(Deserialize)]
struct Search {
    #[serde(flatten)]
    paging: Option<Paging>,
    #[serde(flatten)]
    rest: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct Slots {
    slots: Vec<Option<u32>>,
}
