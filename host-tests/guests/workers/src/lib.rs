//! The app of the tests on workerd. It imports nothing that the npm package lacks.

mod content;
mod instance;
mod sql;
mod store;
mod streams;

mint_wasi::h! {
    mount "/content" => content::table(),
    mount "/instance" => instance::table(),
    mount "/sql" => sql::table(),
    mount "/store" => store::table(),
    mount "/streams" => streams::table(),
}
