//! The benchmark's create, behind a request id, CORS and an HS256 token.

use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::routing::post;
use axum::{Json, Router};
use jsonwebtoken::{DecodingKey, Validation};
use serde::Deserialize;
use tower_http::cors::CorsLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};
use validator::Validate;

use crate::{NewUser, User};

#[derive(Clone, Deserialize)]
struct Claims {
    id: u32,
}

pub fn router() -> Router {
    let origin = HeaderValue::from_static("https://app.example");
    Router::new()
        .route("/users", post(create))
        .layer(CorsLayer::new().allow_origin([origin]).allow_credentials(true))
        .layer(PropagateRequestIdLayer::x_request_id())
        .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
}

fn claims(headers: &HeaderMap) -> Option<Claims> {
    let token = headers.get(header::AUTHORIZATION)?.to_str().ok()?.strip_prefix("Bearer ")?;
    let key = DecodingKey::from_secret(b"a key for the benchmark and nothing else");
    Some(jsonwebtoken::decode(token, &key, &Validation::default()).ok()?.claims)
}

async fn create(
    headers: HeaderMap,
    Json(new): Json<NewUser>,
) -> Result<(StatusCode, Json<User>), StatusCode> {
    let claims = claims(&headers).ok_or(StatusCode::UNAUTHORIZED)?;
    new.validate().map_err(|_| StatusCode::BAD_REQUEST)?;
    Ok((StatusCode::CREATED, Json(User { id: claims.id, name: new.name, email: new.email })))
}
