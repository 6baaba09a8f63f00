//! The handlers under `/users`.

use mint_wasi::{Created, Error, Json, NoContent, Path, Query, Store, Validate};
use schemars::JsonSchema;
use serde::Deserialize;

use super::directory::{Directory, Profile, Role, User};
use super::signup::Signup;

#[derive(Deserialize, Validate, JsonSchema)]
pub struct Filter {
    /// Only names that hold this text, in any case.
    #[validate(length(max = 50))]
    name: Option<String>,
    /// Only these roles. Repeat it for more than one.
    #[serde(rename = "role")]
    roles: Vec<Role>,
    /// Only ids above this one. The last id of a page gives the next page.
    after: Option<u32>,
    /// At most this many users; 20 if left out.
    #[validate(range(min = 1, max = 100))]
    limit: Option<usize>,
}

/// What is left out stays as it is.
#[derive(Deserialize, Validate, JsonSchema)]
pub struct Changes {
    #[validate(length(min = 2, max = 50))]
    name: Option<String>,
    #[validate(email)]
    email: Option<String>,
    role: Option<Role>,
}

pub async fn list_users(store: Store, Query(filter): Query<Filter>) -> Result<Vec<User>, Error> {
    let name = filter.name.unwrap_or_default().to_lowercase();
    let users = Directory::read(&store).await?.users.into_iter();
    Ok(users
        .filter(|user| user.id > filter.after.unwrap_or(0))
        .filter(|user| user.profile.name.to_lowercase().contains(&name))
        .filter(|user| filter.roles.is_empty() || filter.roles.contains(&user.profile.role))
        .take(filter.limit.unwrap_or(20))
        .collect())
}

pub async fn get_user(store: Store, Path(id): Path<u32>) -> Result<User, Error> {
    Ok(Directory::read(&store).await?.get(id)?)
}

pub async fn create_user(store: Store, Json(signup): Json<Signup>) -> Result<Created<User>, Error> {
    let user = Directory::edit(&store, |directory| directory.add(signup.profile())).await?;
    Ok(Created::at(format!("/users/{}", user.id), user))
}

pub async fn replace_user(
    store: Store,
    Path(id): Path<u32>,
    Json(signup): Json<Signup>,
) -> Result<User, Error> {
    Directory::edit(&store, |directory| directory.replace(id, signup.profile())).await
}

pub async fn change_user(
    store: Store,
    Path(id): Path<u32>,
    Json(changes): Json<Changes>,
) -> Result<User, Error> {
    let changed = |old: Profile| Profile {
        name: changes.name.clone().unwrap_or(old.name),
        email: changes.email.as_deref().map_or(old.email, str::to_lowercase),
        role: changes.role.unwrap_or(old.role),
    };
    Directory::edit(&store, |directory| directory.replace(id, changed(directory.get(id)?.profile)))
        .await
}

pub async fn delete_user(store: Store, Path(id): Path<u32>) -> Result<NoContent, Error> {
    Directory::edit(&store, |directory| directory.remove(id)).await?;
    Ok(NoContent)
}
