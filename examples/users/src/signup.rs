//! What a sign-up form asks before it is sent.

use mint_wasi::{Error, FilePart, Form, Json, Store, Validate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::directory::{Directory, Profile, Role};

#[derive(Deserialize, Validate, JsonSchema)]
pub struct Signup {
    #[validate(length(min = 2, max = 50))]
    name: String,
    #[validate(email)]
    email: String,
    #[serde(default)]
    role: Role,
}

impl Signup {
    pub fn profile(&self) -> Profile {
        Profile { name: self.name.clone(), email: self.email.to_lowercase(), role: self.role }
    }
}

pub async fn check_signup(store: Store, Json(signup): Json<Signup>) -> Result<Profile, Error> {
    let profile = signup.profile();
    Directory::read(&store).await?.check_free(&profile.email, None)?;
    Ok(profile)
}

#[derive(Deserialize, Validate, JsonSchema)]
pub struct Upload {
    /// At most 1 MB.
    #[validate(length(max = 1_000_000))]
    picture: FilePart,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Received {
    file_name: String,
    /// In bytes.
    size: usize,
}

pub fn check_picture(Form(Upload { picture }): Form<Upload>) -> Received {
    Received { file_name: picture.file_name().into(), size: picture.bytes().len() }
}
