//! Who is asking: passwords, tokens, and the arguments that demand or accept one.

use std::time::Duration;

use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier};
use mint_wasi::auth::{Bearer, Jwt, JwtKey, Token};
use mint_wasi::describe::Operation;
use mint_wasi::{Env, Error, Extractor, Request, Sql};
use serde::{Deserialize, Serialize};

const TOKEN_LIFE: Duration = Duration::from_secs(7 * 24 * 3600);

#[derive(Deserialize)]
pub struct Secrets {
    jwt_secret: String,
}

pub fn key(Env(secrets): Env<Secrets>) -> JwtKey {
    JwtKey::hs256(secrets.jwt_secret)
}

#[derive(Serialize, Deserialize)]
pub struct Claims {
    pub user: i64,
}

/// A verified `Authorization: Token …`. Routes that are open to all take an `Option` of it.
pub type Viewer = Jwt<Claims, Token>;

/// The user who is logged in. A route that takes this answers anyone else with a 401.
#[derive(Deserialize)]
pub struct Account {
    pub id: i64,
    pub username: String,
    pub email: String,
    pub bio: String,
    pub image: String,
    password_hash: String,
}

impl Account {
    pub fn token(&self, key: &JwtKey) -> Result<String, Error> {
        key.issue(&Claims { user: self.id }, TOKEN_LIFE)
    }

    pub fn has_password(&self, password: &str) -> Result<bool, Error> {
        let hash = PasswordHash::new(&self.password_hash)?;
        Ok(Argon2::default().verify_password(password.as_bytes(), &hash).is_ok())
    }
}

pub fn hash(password: &str) -> Result<String, Error> {
    Ok(Argon2::default().hash_password(password.as_bytes())?.to_string())
}

impl Extractor for Account {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        let viewer = Viewer::extract(request).await?;
        let sql = Sql::extract(request).await?;
        match sql.first("SELECT * FROM users WHERE id = ?", (viewer.user,)).await? {
            Some(account) => Ok(account),
            None => Err(Bearer::<Token>::extract(request).await?.refuse().into()),
        }
    }

    fn describe_operation(operation: &mut Operation) {
        Viewer::describe_operation(operation);
    }
}
