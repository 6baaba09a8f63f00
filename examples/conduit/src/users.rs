//! Registering, logging in, and a user's own settings.

use mint_wasi::auth::JwtKey;
use mint_wasi::sql::SqlError;
use mint_wasi::{Created, Error, HttpError, Json, Sql, State, Validate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::auth::{self, Account};

#[derive(Deserialize, Validate, JsonSchema)]
pub struct UserInput<T: Validate> {
    user: T,
}

#[derive(Serialize, JsonSchema)]
pub struct UserBody {
    user: User,
}

#[derive(Serialize, JsonSchema)]
pub struct User {
    username: String,
    email: String,
    bio: String,
    image: String,
    /// Send it as `Authorization: Token …`. It lasts for a week.
    token: String,
}

fn logged_in(account: Account, key: &JwtKey) -> Result<UserBody, Error> {
    let token = account.token(key)?;
    let Account { username, email, bio, image, .. } = account;
    Ok(UserBody { user: User { username, email, bio, image, token } })
}

#[derive(Debug, thiserror::Error, HttpError)]
pub enum SaveError {
    #[error("has already been taken")]
    #[http(status = 422, field = "username")]
    UsernameTaken,
    #[error("has already been taken")]
    #[http(status = 422, field = "email")]
    EmailTaken,
    #[error(transparent)]
    #[http(transparent)]
    Other(#[from] Error),
}

/// The database decides what is taken, so two requests at once cannot both get a name.
impl From<SqlError> for SaveError {
    fn from(error: SqlError) -> Self {
        match error.unique_violation() {
            Some("users.username") => Self::UsernameTaken,
            Some("users.email") => Self::EmailTaken,
            _ => Self::Other(error.into()),
        }
    }
}

#[derive(Deserialize, Validate, JsonSchema)]
pub struct NewUser {
    #[validate(length(min = 1, max = 64))]
    username: String,
    #[validate(email)]
    email: String,
    #[validate(length(min = 8, max = 256))]
    password: String,
}

pub async fn register(
    sql: Sql,
    key: State<JwtKey>,
    Json(UserInput { user }): Json<UserInput<NewUser>>,
) -> Result<Created<UserBody>, SaveError> {
    let insert = "INSERT INTO users (username, email, password_hash) VALUES (?, ?, ?) RETURNING *";
    let account = sql.one(insert, (user.username, user.email, auth::hash(&user.password)?)).await?;
    Ok(Created::new(logged_in(account, &key)?))
}

#[derive(Deserialize, Validate, JsonSchema)]
pub struct Login {
    #[validate(length(min = 1))]
    email: String,
    #[validate(length(min = 1, max = 256))]
    password: String,
}

#[derive(Debug, thiserror::Error, HttpError)]
pub enum LoginError {
    #[error("the email or the password is wrong")]
    #[http(status = 401)]
    WrongCredentials,
    #[error(transparent)]
    #[http(transparent)]
    Other(#[from] Error),
}

pub async fn log_in(
    sql: Sql,
    key: State<JwtKey>,
    Json(UserInput { user }): Json<UserInput<Login>>,
) -> Result<UserBody, LoginError> {
    let found = sql.first::<Account>("SELECT * FROM users WHERE email = ?", (user.email,)).await;
    match found.map_err(Error::from)? {
        Some(account) if account.has_password(&user.password)? => Ok(logged_in(account, &key)?),
        _ => Err(LoginError::WrongCredentials),
    }
}

pub fn current(me: Account, key: State<JwtKey>) -> Result<UserBody, Error> {
    logged_in(me, &key)
}

/// What is left out stays as it is.
#[derive(Deserialize, Validate, JsonSchema)]
pub struct UserChanges {
    #[validate(length(min = 1, max = 64))]
    username: Option<String>,
    #[validate(email)]
    email: Option<String>,
    #[validate(length(min = 8, max = 256))]
    password: Option<String>,
    #[validate(length(max = 2000))]
    bio: Option<String>,
    #[validate(length(max = 2000))]
    image: Option<String>,
}

pub async fn update(
    me: Account,
    sql: Sql,
    key: State<JwtKey>,
    Json(UserInput { user }): Json<UserInput<UserChanges>>,
) -> Result<UserBody, SaveError> {
    let update = "UPDATE users SET username = ifnull(?, username), email = ifnull(?, email),
                      password_hash = ifnull(?, password_hash),
                      bio = ifnull(?, bio), image = ifnull(?, image)
                  WHERE id = ? RETURNING *";
    let hash = user.password.as_deref().map(auth::hash).transpose()?;
    let changes = (user.username, user.email, hash, user.bio, user.image, me.id);
    Ok(logged_in(sql.one(update, changes).await?, &key)?)
}
