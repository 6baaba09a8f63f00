//! A counterpart of each example in the READMEs of Go's Mint, so that whatever it shows can be ported.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use mint_wasi::sse::{Event, Sse};
use mint_wasi::testing::Client;
use mint_wasi::{
    Config, Cookie, Error, ExtractError, Extractor, Form, Header, Html, HttpError, Json, Path,
    Query, Reply, Request, Response, ResponseWriter, StatusCode, Validate, routes, sleep,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::fixtures::{Log, Refusal, answer, serving};

#[derive(Clone, Serialize)]
struct User {
    id: u32,
    name: String,
}

#[derive(Deserialize, Validate)]
struct NewUser {
    #[validate(required, length(min = 2, max = 50))]
    name: String,
    #[validate(email)]
    email: Option<String>,
}

fn find_user(Path(id): Path<u32>) -> Result<User, HttpError> {
    let missing = || HttpError::new(404, "not_found").message(format!("user {id} not found"));
    (id == 1).then(|| User { id, name: "Alice".into() }).ok_or_else(missing)
}

#[test]
fn hello_greets_a_name_or_the_world() {
    #[derive(Deserialize)]
    struct Who {
        name: Option<String>,
    }
    fn hello(Query(who): Query<Who>) -> String {
        format!("Hello, {}!", who.name.as_deref().unwrap_or("world"))
    }
    mint_wasi::h! { "GET /hello" => hello }

    let client = Client::new(mint_app());
    client.get("/hello?name=Ada").send().assert_text("Hello, Ada!");
    client.get("/hello?name=").send().assert_text("Hello, world!");
}

#[test]
fn the_quick_start_has_a_home_a_lookup_and_an_update() {
    fn rename(Path(id): Path<u32>, Json(new): Json<NewUser>) -> Reply<User> {
        Reply::ok(User { id, name: new.name }).status(200).header("X-Custom-Header", "foo")
    }
    let client = Client::new(
        routes! { "/" => || "home", "GET /users/{id}" => find_user, "PUT /users/{id}" => rename },
    );
    client.get("/anything").send().assert_text("home");
    client.get("/users/1").send().assert_json(&json!({"id": 1, "name": "Alice"}));
    client
        .get("/users/42")
        .send()
        .assert_error(404, "not_found")
        .assert_message("user 42 not found");
    let response = client.put("/users/2").json(&json!({"name": "Bo"})).send();
    response.assert_header("X-Custom-Header", "foo").assert_json(&json!({"id": 2, "name": "Bo"}));
}

#[test]
fn path_values_have_types_and_bind_by_position() {
    let client = Client::new(routes! {
        "GET /calc/{a}/{b}" => |Path(a): Path<i32>, Path(b): Path<f64>| json!({"sum": f64::from(a) + b}),
        "GET /files/{name}" => |Path(name): Path<String>| name,
        "GET /users/{uid}/posts/{pid}" => |Path(pid): Path<u32>, Path(uid): Path<u32>| json!({"pid": pid, "uid": uid}),
    });
    client.get("/calc/1/2.5").send().assert_json(&json!({"sum": 3.5}));
    client.get("/files/a.txt").send().assert_text("a.txt");
    client.get("/users/1/posts/2").send().assert_json(&json!({"pid": 1, "uid": 2}));
}

#[test]
fn a_path_value_can_also_be_parsed_by_hand() {
    let by_hand = |request: Request| {
        Ok::<_, Error>(request.path_value("id").unwrap_or_default().parse::<u32>()?)
    };
    Client::new(routes! { "GET /users/{id}" => by_hand }).get("/users/7").send().assert_text("7");
}

#[test]
fn a_json_body_is_decoded_and_validated() {
    fn create(Json(new): Json<NewUser>) -> Reply<User> {
        Reply::ok(User { id: 3, name: new.name }).status(201).header("Location", "/users/3")
    }
    let post = |body: &'static str| serving!(create).post("/").body(body).send();
    post(r#"{"name":"Bo","email":"bo@example.com"}"#)
        .assert_status(201)
        .assert_header("Location", "/users/3");
    post("").assert_error(400, "empty_body");
    post("{").assert_error(400, "json_decode_error");
    post(r#"{"name":1}"#).assert_error(400, "json_decode_error").assert_mentions("name");
    post(r#"{"name":"Bo","email":"bo"}"#).assert_invalid("email must be a valid email address");
}

#[test]
fn a_query_filters_and_pages() {
    #[derive(Deserialize, Serialize, Validate)]
    struct Filter {
        #[validate(range(min = 1))]
        page: u32,
        #[validate(range(min = 1, max = 100))]
        limit: u32,
        #[serde(default)]
        sort: String,
    }
    let client = serving!(|Query(filter): Query<Filter>| vec![filter]);
    client
        .get("/?page=2&limit=10")
        .send()
        .assert_json(&json!([{"page": 2, "limit": 10, "sort": ""}]));
    client
        .get("/?page=0&limit=101")
        .send()
        .assert_invalid("page must be at least 1; limit must be at most 100");
}

#[test]
fn a_form_signs_in() {
    #[derive(Deserialize, Validate)]
    struct Login {
        #[validate(required)]
        username: String,
        #[validate(length(min = 8))]
        password: String,
    }
    fn login(Form(login): Form<Login>) -> Result<BTreeMap<&'static str, String>, &'static str> {
        (login.password == "open sesame")
            .then(|| [("token", login.username)].into())
            .ok_or("unauthorized")
    }
    let send = |username, password| {
        serving!(login).post("/").form(&[("username", username), ("password", password)]).send()
    };
    send("ali", "open sesame").assert_json(&json!({"token": "ali"}));
    send("ali", "open barley").assert_status(401);
    send("", "short")
        .assert_invalid("username is required; password must be at least 8 characters");
}

#[test]
fn headers_and_cookies_fill_structs() {
    #[derive(Deserialize)]
    struct Credentials {
        #[serde(rename = "Authorization")]
        token: String,
        x_request_id: Option<String>,
    }
    #[derive(Deserialize)]
    struct Session {
        #[serde(rename = "session_id")]
        id: String,
        theme: Option<String>,
    }
    let client = Client::new(routes! {
        "/protected" => |Header(sent): Header<Credentials>| (sent.token, sent.x_request_id),
        "/me" => |Cookie(session): Cookie<Session>| (session.id, session.theme),
    });
    client
        .get("/protected")
        .header("Authorization", "a")
        .header("X-Request-ID", "b")
        .send()
        .assert_json(&["a", "b"]);
    client.get("/protected").send().assert_invalid("Authorization is required");
    client.get("/me").cookie("session_id", "a").send().assert_json(&json!(["a", null]));
    client.get("/me").cookie("theme", "dark").send().assert_invalid("session_id is required");
}

#[test]
fn a_raw_handler_writes_its_own_response() {
    answer!(async |mut writer: ResponseWriter, request: Request| {
        writer.set_header("X-Custom", request.method());
        writer.set_status(200);
        writer.write("custom response").await
    })
    .assert_header("X-Custom", "GET")
    .assert_text("custom response");
}

#[test]
fn a_raw_handler_streams_a_download() {
    use std::io::Read;

    const FILES: [&str; 1] = [concat!(env!("CARGO_MANIFEST_DIR"), "/LICENSE")];
    async fn download(
        Path(id): Path<usize>,
        mut writer: ResponseWriter,
        _: Request,
    ) -> Result<(), Error> {
        let mut file = std::fs::File::open(FILES.get(id).ok_or("file not found")?)?;
        writer.set_header("Content-Length", file.metadata()?.len());
        let mut buffer = [0; 256];
        while let length @ 1.. = file.read(&mut buffer)? {
            writer.write(&buffer[..length]).await?;
        }
        Ok(())
    }
    let client = Client::new(routes! { "GET /download/{id}" => download });
    let (response, content) = (client.get("/download/0").send(), std::fs::read(FILES[0]).unwrap());
    assert_eq!(response.chunk().unwrap().unwrap(), content[..256]);
    assert_eq!(
        response.assert_header("Content-Length", &content.len().to_string()).bytes(),
        content
    );
    client.get("/download/1").send().assert_error(404, "not_found");
}

#[test]
fn custom_extractors_read_a_token_and_its_user() {
    struct Bearer(String);
    impl Extractor for Bearer {
        async fn extract(request: &mut Request) -> Result<Self, Error> {
            let token =
                request.header("Authorization").and_then(|value| value.strip_prefix("Bearer "));
            Ok(Self(
                token
                    .ok_or(ExtractError::new("invalid_authorization", "send a bearer token"))?
                    .trim()
                    .into(),
            ))
        }
    }
    struct Authed(User);
    impl Extractor for Authed {
        async fn extract(request: &mut Request) -> Result<Self, Error> {
            let id = Bearer::extract(request).await.ok().and_then(|token| token.0.parse().ok());
            let user = id.and_then(|id| find_user(Path(id)).ok());
            Ok(Self(user.ok_or(HttpError::new(401, "unauthorized"))?))
        }
    }
    let client = Client::new(
        routes! { "/token" => |Bearer(token): Bearer| token, "/me" => |Authed(user): Authed| user },
    );
    client.get("/token").header("Authorization", "Bearer  abc").send().assert_text("abc");
    client.get("/token").send().assert_error(400, "invalid_authorization");
    client
        .get("/me")
        .header("Authorization", "Bearer 1")
        .send()
        .assert_json(&json!({"id": 1, "name": "Alice"}));
    client.get("/me").send().assert_error(401, "unauthorized");
}

#[test]
fn special_values_make_their_own_responses() {
    answer!(|| StatusCode::NO_CONTENT).assert_status(204);
    answer!(|| Html("<h1>Hi</h1>")).assert_header("Content-Type", "text/html; charset=utf-8");
    answer!(|| b"a,b,c\n".to_vec()).assert_header("Content-Type", "application/octet-stream");
    answer!(|| Reply::ok([1]).header("Content-Disposition", "attachment; filename=data.json"))
        .assert_header("Content-Disposition", "attachment; filename=data.json")
        .assert_text("[1]");
    #[cfg(feature = "std")]
    answer!(|| std::fs::File::open(concat!(env!("CARGO_MANIFEST_DIR"), "/LICENSE")))
        .assert_text(include_str!("../../LICENSE"));
}

#[test]
fn there_are_four_ways_to_fail() {
    answer!(|| Error::from("not found")).assert_status(404);
    answer!(|| HttpError::new(400, "validation_error").message("add an @"))
        .assert_error(400, "validation_error");
    answer!(|| find_user(Path(2))).assert_status(404);
    answer!(|| Reply::<User>::err(400, "try again"))
        .assert_error(400, "bad_request")
        .assert_message("try again");
}

#[test]
fn events_tick() {
    let response = answer!(async |writer: ResponseWriter| {
        let mut sse = Sse::new(writer);
        for tick in 0..5 {
            sse.send(Event::new(format!("tick {tick}"))).await?;
            sleep(Duration::from_millis(1)).await;
        }
        Ok::<_, Error>(())
    });
    for tick in 0..5 {
        assert_eq!(response.chunk().unwrap().unwrap(), format!("data: tick {tick}\n\n").as_bytes());
    }
    assert_eq!(response.chunk().unwrap(), None);
}

#[test]
fn a_whole_configuration_is_set_at_the_start_changed_and_reset() {
    let log = Log::default();
    let sink = log.clone();
    let not_root =
        |user: &NewUser| if user.name == "root" { Err("pick another name".into()) } else { Ok(()) };
    mint_wasi::initialize(
        Config::new()
            .max_body_size(10 << 20)
            .logger(move |line| sink.push(&format!("[API] {line}")))
            .pairs_decoder(mint_wasi::PairsDecoder::Mint)
            .json_decoder(|text| Ok(text.replace('\'', "\"")))
            .validation(true)
            .validator(not_root)
            .error_handler(|failure, _| {
                Response::new(
                    json!({"success": false, "error": failure.error().to_string()}).to_string(),
                )
                .with_status(500)
            }),
    );
    let client = serving!(|Json(new): Json<NewUser>| if new.name == "boom" {
        Err("boom")
    } else {
        Ok([new.name])
    });
    let post = |name: &str| {
        client.post("/").body(format!("{{'name':'{name}'}}") + &" ".repeat(6 << 20)).send()
    };
    post("root")
        .assert_status(500)
        .assert_json(&json!({"success": false, "error": "pick another name"}));
    post("boom").assert_status(500);
    assert_eq!(log.take(), ["[API] mint: 5xx POST / (500): boom"]);

    mint_wasi::configure(|config| config.pretty_json().validation(false));
    post("root").assert_text("[\n  \"root\"\n]");
    mint_wasi::reset();
    post("root").assert_error(413, "body_too_large");
}

#[test]
fn extractors_combine() {
    #[derive(Deserialize)]
    struct Options {
        shout: bool,
    }
    fn update(
        Path(id): Path<u32>,
        Json(new): Json<NewUser>,
        Query(options): Query<Options>,
    ) -> User {
        User { id, name: if options.shout { new.name.to_uppercase() } else { new.name } }
    }
    let request = Client::new(routes! { "PUT /users/{id}" => update }).put("/users/1?shout=on");
    request.json(&json!({"name": "Bo"})).send().assert_json(&json!({"id": 1, "name": "BO"}));
}

/// Go's example keeps its users in a global. A component needs a store, which the map stands for here.
#[test]
fn a_whole_api_lists_finds_creates_and_deletes() {
    let users = Rc::new(RefCell::new(BTreeMap::<u32, User>::new()));
    let [list, find, create, delete] = [(); 4].map(|()| users.clone());
    let client = Client::new(routes! {
        "GET /api/users" => move || Vec::from_iter(list.borrow().values().cloned()),
        "GET /api/users/{id}" => move |Path(id): Path<u32>| find.borrow().get(&id).cloned(),
        "POST /api/users" => move |Json(new): Json<NewUser>| {
            let user = User { id: create.borrow().keys().last().map_or(1, |id| id + 1), name: new.name };
            create.borrow_mut().insert(user.id, user.clone());
            Reply::ok(user).status(201)
        },
        "DELETE /api/users/{id}" => move |Path(id): Path<u32>| delete.borrow_mut().remove(&id).map(|_| StatusCode::NO_CONTENT),
    });
    let bo = json!({"id": 1, "name": "Bo"});
    client.post("/api/users").json(&bo).send().assert_status(201).assert_json(&bo);
    client.get("/api/users/1").send().assert_json(&bo);
    client.get("/api/users").send().assert_json(&[bo]);
    client.delete("/api/users/1").send().assert_status(204);
    client.delete("/api/users/1").send().assert_error(404, "not_found");
    client.get("/api/users").send().assert_text("[]");
}
