//! Everything Go's Mint does, as a user of mint-wasi writes it.
use mint_wasi::{
    Config, Cookie, Error, ExtractError, Extractor, Form, Handler, Header, Html, HttpError, Json,
    Path, Query, Reply, Request, Responder, Response, ResponseWriter, StatusCode, Validate, h,
    routes,
};
use serde::{Deserialize, Serialize};

h! {
    config = Config::new().max_body_size(5 << 20);

    "GET /{$}" => home,
    "GET /hello" => hello,
    "GET /nothing" => || {},

    "GET /users/{id}" => get_user,
    "POST /users" => create_user,
    "PUT /users/{id}" => rename_user,
    "DELETE /users/{id}" => delete_user,
    "GET /users/{uid}/posts/{pid}" => |Path(uid): Path<u32>, Path(pid): Path<String>| (uid, pid),
    "GET /named/{uid}/{pid}" => |Path(post): Path<PostId>| post,
    "GET /types/{a}/{b}/{c}" => |Path(a): Path<i8>, Path(b): Path<f64>, Path(c): Path<bool>| (a, b, c),
    "GET /files/{rest...}" => |Path(rest): Path<String>| rest,
    "GET /search" => |Query(filter): Query<Filter>| filter,
    "POST /login" => login,
    "GET /protected" => |Header(auth): Header<Auth>| auth,
    "GET /me" => |Cookie(session): Cookie<Session>| session,
    "GET /bearer" => |Bearer(token): Bearer| token,
    "POST /third-party" => |Json(signup): Json<third_party::Signup>| signup,

    "GET /html" => || Html("<h1>Hi</h1>"),
    "GET /bytes" => || b"a,b,c\n".to_vec(),
    "GET /markup" => || ["<a>&"],
    "GET /reader" => reader,
    "GET /csv" => || Csv(vec![1, 2]),
    "GET /maybe/{id}" => |Path(id): Path<u32>| find_user(id),
    "/raw" => |request: Request| format!("{} {}", request.method(), request.path()),
    "POST /mixed" => |request: Request, Json(new): Json<NewUser>| format!("{} {}", request.path(), new.name),
    "GET /writer" => writer,
    "GET /delegate" => delegate,
    "POST /http" => with_http_types,

    "GET /fail" => fail,
    "GET /wrapped" => || Err::<(), _>(Wrapped(HttpError::new(418, "teapot"))),
    "GET /exposed" => || HttpError::new(503, "maintenance").message("back at noon"),
    "GET /reply/400" => || Reply::<User>::err(400, "name is required"),
    "GET /reply/500" => || Reply::<User>::err(500, "invalid secret s3cr3t"),

    mount "/admin" => admin(),
}

#[derive(Serialize)]
struct User {
    id: u32,
    name: String,
}

#[derive(Deserialize, Validate)]
struct NewUser {
    #[validate(length(min = 2, max = 50))]
    name: String,
    #[serde(rename = "contact")]
    #[validate(email)]
    email: String,
}

#[derive(Deserialize)]
struct Greeting {
    name: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct PostId {
    pid: String,
    uid: u32,
}

#[derive(Serialize, Deserialize, Validate)]
struct Filter {
    #[validate(range(min = 1))]
    page: u32,
    #[validate(range(min = 1, max = 100))]
    limit: Option<u32>,
    #[serde(default)]
    q: String,
}

#[derive(Deserialize, Validate)]
struct Login {
    username: String,
    #[validate(length(min = 8))]
    password: String,
}

#[derive(Serialize, Deserialize, Validate)]
struct Auth {
    #[serde(rename(deserialize = "Authorization"))]
    #[validate(length(min = 4))]
    token: String,
    #[serde(rename(deserialize = "X-Request-ID"))]
    request_id: Option<u32>,
}

#[derive(Serialize, Deserialize)]
struct Session {
    session_id: String,
    theme: Option<String>,
}

mod third_party {
    #[derive(serde::Serialize, serde::Deserialize, validator::Validate)]
    #[serde(rename_all = "camelCase")]
    pub struct Signup {
        #[validate(length(min = 8))]
        pub pass_word: String,
    }
}

fn home() -> &'static str {
    "Hello, World!"
}

fn hello(Query(greeting): Query<Greeting>) -> String {
    format!("Hello, {}!", greeting.name.as_deref().unwrap_or("world"))
}

fn find_user(id: u32) -> Option<User> {
    (id == 1).then(|| User { id, name: "Alice".into() })
}

fn get_user(Path(id): Path<u32>) -> Result<User, HttpError> {
    find_user(id).ok_or_else(|| HttpError::new(404, "not_found").message("user not found"))
}

async fn create_user(Json(new): Json<NewUser>) -> Reply<User> {
    let user = User { id: 3, name: new.name };
    Reply::ok(user).status(201).header("Location", "/users/3").header("X-Mail", new.email)
}

/// The body need not be the last argument.
fn rename_user(Json(new): Json<NewUser>, Path(id): Path<u32>, Query(to): Query<Greeting>) -> User {
    User { id, name: to.name.unwrap_or(new.name) }
}

fn delete_user(id: Path<u32>) -> Result<StatusCode, HttpError> {
    get_user(id).map(|_| StatusCode::NO_CONTENT)
}

fn login(Form(login): Form<Login>) -> Result<(), HttpError> {
    match (login.username.as_str(), login.password.as_str()) {
        ("alice", "open sesame") => Ok(()),
        _ => Err(HttpError::new(401, "unauthorized")),
    }
}

struct Bearer(String);

impl Extractor for Bearer {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        let token = request.header("Authorization").and_then(|value| value.strip_prefix("Bearer "));
        let token =
            token.ok_or_else(|| ExtractError::new("invalid_authorization", "no bearer token"))?;
        Ok(Self(token.into()))
    }
}

struct Csv(Vec<u32>);

impl Responder for Csv {
    fn respond(self, _request: &Request) -> Result<Response, Error> {
        let rows: String = self.0.iter().map(|n| format!("{n}\n")).collect();
        Ok(Response::new(rows).with_header("Content-Type", "text/csv"))
    }
}

fn reader() -> impl std::io::Read {
    std::io::Read::take(std::io::repeat(b'r'), 100_000)
}

async fn writer(mut writer: ResponseWriter) -> Result<(), Error> {
    writer.set_status(202);
    writer.set_header("X-Custom", "header");
    writer.write("one ").await?;
    writer.write("two").await
}

fn delegate() -> impl Handler {
    routes! { "/" => home }
}

fn with_http_types(
    request: http::Request<Vec<u8>>,
) -> Result<http::Response<Vec<u8>>, http::Error> {
    http::Response::builder()
        .status(http::StatusCode::ACCEPTED)
        .header("x-path", request.uri().path())
        .body(request.into_body())
}

#[derive(Deserialize)]
struct Failure {
    why: String,
}

fn fail(Query(failure): Query<Failure>) -> Result<User, Box<dyn std::error::Error>> {
    Err(failure.why.into())
}

#[derive(Debug, thiserror::Error)]
#[error("while brewing")]
struct Wrapped(#[source] HttpError);

fn admin() -> impl Handler {
    routes! {
        wrap = staff_only;

        "GET /{$}" => || "dashboard",
        "GET /users/{id}" => get_user,
        "GET /writer" => writer,
    }
}

/// Middleware is a plain function.
async fn staff_only(request: Request, next: impl Handler) -> Result<Response, HttpError> {
    if request.header("X-Staff").is_none() {
        return Err(HttpError::new(403, "forbidden"));
    }
    Ok(next.handle(request).await.with_header("Cache-Control", "no-store"))
}
