//! The users, as they are stored.
//!
//! An update is atomic for one key, so the whole directory is one value: an address is found free
//! and is taken in the same step. That suits some thousands of users. For more, use `Sql`.

use mint_wasi::{Error, HttpError, Store};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const KEY: &str = "directory";

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct User {
    pub id: u32,
    #[serde(flatten)]
    pub profile: Profile,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Profile {
    pub name: String,
    /// In lower case.
    pub email: String,
    pub role: Role,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Admin,
    #[default]
    Member,
    Guest,
}

#[derive(Serialize, Deserialize)]
pub struct Directory {
    /// The id of a deleted user is never given again.
    last_id: u32,
    /// In the order of their ids.
    pub users: Vec<User>,
}

/// What a store starts with.
impl Default for Directory {
    fn default() -> Self {
        let user = |id, name: &str, role| {
            let email = format!("{}@example.com", name.to_lowercase());
            User { id, profile: Profile { name: name.into(), email, role } }
        };
        let users = vec![
            user(1, "Alice", Role::Admin),
            user(2, "Bob", Role::Member),
            user(3, "Carol", Role::Guest),
        ];
        Self { last_id: 3, users }
    }
}

impl Directory {
    pub async fn read(store: &Store) -> Result<Self, Error> {
        Ok(store.get(KEY).await?.unwrap_or_default())
    }

    /// Stores what `edit` does, unless it fails, and gives the user that it was about.
    pub async fn edit(
        store: &Store,
        edit: impl Fn(&mut Self) -> Result<User, HttpError>,
    ) -> Result<User, Error> {
        let mut user = None;
        let change = |directory: Option<Self>| {
            let mut directory = directory.unwrap_or_default();
            user = Some(edit(&mut directory)?);
            Ok(directory)
        };
        store.try_update(KEY, change).await?;
        Ok(user.expect("an update that succeeds has run its function"))
    }

    pub fn get(&self, id: u32) -> Result<User, HttpError> {
        Ok(self.users[self.position(id)?].clone())
    }

    pub fn add(&mut self, profile: Profile) -> Result<User, HttpError> {
        self.check_free(&profile.email, None)?;
        self.last_id += 1;
        self.users.push(User { id: self.last_id, profile });
        self.get(self.last_id)
    }

    pub fn replace(&mut self, id: u32, profile: Profile) -> Result<User, HttpError> {
        let position = self.position(id)?;
        self.check_free(&profile.email, Some(id))?;
        self.users[position].profile = profile;
        self.get(id)
    }

    pub fn remove(&mut self, id: u32) -> Result<User, HttpError> {
        Ok(self.users.remove(self.position(id)?))
    }

    /// Fails with 409 if anyone but `owner` has this address.
    pub fn check_free(&self, email: &str, owner: Option<u32>) -> Result<(), HttpError> {
        if self.users.iter().any(|user| user.profile.email == email && Some(user.id) != owner) {
            return Err(HttpError::new(409, "email_taken").message("that address has an account"));
        }
        Ok(())
    }

    fn position(&self, id: u32) -> Result<usize, HttpError> {
        let position = self.users.binary_search_by_key(&id, |user| user.id);
        position.map_err(|_| HttpError::new(404, "not_found"))
    }
}
