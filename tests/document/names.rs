//! Ids and schema names that would repeat.

use mint_wasi::openapi::document;
use mint_wasi::{Handler, Json, routes};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::keys;

macro_rules! resource {
    ($name:ident) => {
        pub mod $name {
            #[derive(Default, serde::Serialize, schemars::JsonSchema)]
            pub struct Item {
                $name: u8,
            }

            pub fn list() {}

            pub fn table() -> impl mint_wasi::Handler {
                mint_wasi::routes! { "GET /all" => list }
            }
        }
    };
}

resource!(users);
resource!(posts);
mod v2 {
    resource!(users);
}

fn ids(table: &impl Handler) -> Vec<Value> {
    let paths = document(table)["paths"].take();
    let mut paths: Vec<_> = paths.as_object().unwrap().iter().collect();
    paths.sort_by_key(|(path, _)| *path);
    paths.iter().map(|(_, item)| item["get"]["operationId"].clone()).collect()
}

#[test]
fn ids_that_would_repeat_take_as_many_modules_as_tell_them_apart() {
    assert_eq!(ids(&routes! { "GET /a" => users::list }), ["list"]);
    let mounted = routes! { mount "/a" => users::table(), mount "/b" => posts::table() };
    assert_eq!(ids(&mounted), ["users_list", "posts_list"]);
    let three =
        routes! { "GET /a" => users::list, "GET /b" => posts::list, "GET /c" => v2::users::list };
    assert_eq!(ids(&three), ["names_users_list", "posts_list", "v2_users_list"]);
}

#[test]
fn an_id_that_the_table_sets_is_never_the_one_that_is_numbered() {
    let table = routes! { "GET /a" => users::list, #[openapi(id = "list")] "GET /b" => || () };
    assert_eq!(ids(&table), ["list_2", "list"]);
}

#[derive(Default, Serialize, Deserialize, JsonSchema)]
struct Envelope<T> {
    data: T,
}

#[derive(Default, Serialize, Deserialize, JsonSchema)]
struct User {}

#[derive(Default, Serialize, Deserialize, JsonSchema)]
struct Post {
    author: Envelope<User>,
}

fn schemas(table: &impl Handler) -> Value {
    document(table)["components"]["schemas"].take()
}

#[test]
fn a_generic_type_with_one_instance_keeps_its_name() {
    let table = routes! { "PUT /" => |Json(user): Json<Envelope<User>>| user };
    assert_eq!(keys(&schemas(&table)), "Envelope Mint.Error User");
}

#[test]
fn the_instances_of_a_generic_type_take_their_arguments_names_wherever_they_stand() {
    let table = routes! {
        "PUT /a" => |_: Json<Envelope<Post>>| Envelope::<Vec<Post>>::default(),
        "GET /b" => || vec![Envelope::<Envelope<bool>>::default()],
    };
    let document = document(&table);
    let schemas = &document["components"]["schemas"];
    assert_eq!(
        keys(schemas),
        "Envelope_Envelope_boolean Envelope_List_Post Envelope_Post Envelope_User Envelope_boolean Mint.Error Post User"
    );
    assert_eq!(
        schemas["Post"]["properties"]["author"]["$ref"],
        "#/components/schemas/Envelope_User"
    );
    let body = &document["paths"]["/a"]["put"]["requestBody"]["content"]["application/json"];
    assert_eq!(body["schema"]["$ref"], "#/components/schemas/Envelope_Post");
}

#[test]
fn types_of_one_name_are_told_apart_by_their_modules() {
    let schemas = schemas(&routes! {
        "GET /a" => Envelope::<users::Item>::default,
        "GET /b" => Envelope::<posts::Item>::default,
    });
    assert_eq!(
        keys(&schemas),
        "Envelope_posts_Item Envelope_users_Item Item Mint.Error posts_Item"
    );
    let data = &schemas["Envelope_posts_Item"]["properties"]["data"];
    assert_eq!(data["$ref"], "#/components/schemas/posts_Item");
    assert_eq!(keys(&schemas["posts_Item"]["properties"]), "posts");
}

#[test]
fn a_name_that_a_type_has_chosen_is_kept_and_not_taken() {
    #[derive(Default, Serialize, JsonSchema)]
    #[schemars(rename = "{T}Page")]
    struct Page<T> {
        items: Vec<T>,
    }
    #[derive(Default, Serialize, JsonSchema)]
    #[schemars(rename = "Envelope_User")]
    struct Squatter {}

    let schemas = schemas(&routes! {
        "GET /a" => <(Page<User>, Page<Post>, Squatter, Envelope<Post>)>::default,
    });
    assert_eq!(
        keys(&schemas),
        "Envelope_Post Envelope_User Envelope_User_2 Mint.Error Post PostPage User UserPage"
    );
}
