//! What a sign-up form asks before it is sent.

use mint_wasi::{FilePart, Form, HttpError, Json, Validate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::directory::{Role, USERS};

#[derive(Deserialize, Validate, JsonSchema)]
pub struct Signup {
    #[validate(length(min = 2, max = 50))]
    name: String,
    #[validate(email)]
    email: String,
    #[serde(default)]
    role: Role,
}

#[derive(Serialize, JsonSchema)]
pub struct Profile {
    name: String,
    /// In lower case.
    email: String,
    role: Role,
}

pub fn check_signup(Json(signup): Json<Signup>) -> Result<Profile, HttpError> {
    let email = signup.email.to_lowercase();
    if USERS.iter().any(|user| user.email == email) {
        return Err(HttpError::new(409, "email_taken").message("that address has an account"));
    }
    Ok(Profile { name: signup.name, email, role: signup.role })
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
