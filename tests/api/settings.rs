//! `initialize`, `configure` and `reset`, and the effect of each setting.

use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{
    Config, Error, Form, HttpError, Json, Response, Validate, ValidationError, configure,
    initialize, reset, routes,
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::fixtures::{Log, One, Refusal, answer, serving};

#[derive(Deserialize, Validate)]
struct Count(#[validate(range(min = 1))] u8);

fn post(body: impl Into<mint_wasi::Body>) -> TestResponse {
    serving!(|Json(count): Json<Count>| count.0).post("/").body(body).send()
}

#[test]
fn initialize_works_once_and_then_warns() {
    initialize(Config::new().max_body_size(1));
    let log = Log::capture();
    initialize(Config::new());
    log.assert_warning("`initialize` was called again");
    post("10").assert_status(413);
}

#[test]
fn configure_keeps_the_other_settings() {
    initialize(Config::new().max_body_size(1));
    configure(|config| config.validation(false));
    post("0").assert_status(200);
    post("10").assert_status(413);
}

#[test]
fn reset_brings_back_the_defaults_and_initialize() {
    initialize(Config::new().max_body_size(1));
    reset();
    post("10").assert_status(200);
    initialize(Config::new().validation(false));
    post("0").assert_status(200);
}

#[test]
fn a_tables_config_is_initialize_however_often_the_table_is_made() {
    mint_wasi::h! { config = Config::new().max_body_size(1); "/" => |_: Json<u8>| () }
    let client = Client::new(mint_app());
    let log = Log::capture();
    client.post("/").json(&10).send().assert_status(413);
    Client::new(mint_app()).post("/").json(&10).send().assert_status(413);
    log.assert_empty();
    Client::new(routes! { config = Config::new(); "/" => || () })
        .get("/")
        .send()
        .assert_status(200);
    log.assert_warning("`initialize` was called again");
}

#[test]
fn each_thread_has_its_own_configuration() {
    configure(|config| config.validation(false));
    std::thread::spawn(|| _ = post("0").assert_status(400)).join().unwrap();
    post("0").assert_status(200);
}

#[test]
fn the_body_limit_can_be_moved_or_turned_off() {
    configure(|config| config.max_body_size(2));
    post("10").assert_status(200);
    post("100").assert_error(413, "body_too_large").assert_mentions("2 bytes");
    serving!(|_: Form<One<u8>>| ()).post("/").part("a", 1).send().assert_status(413);
    configure(|config| config.max_body_size(0));
    post(" ".repeat(6 << 20) + "1").assert_text("1");
}

#[test]
fn pretty_json_is_what_serde_json_prints() {
    configure(Config::pretty_json);
    let value = json!({"a": [1, {"b": "c\\\", [d]: "}, [], {}], "e": null, "f": "\\"});
    let expected = serde_json::to_string_pretty(&value).unwrap();
    answer!(move || value).assert_text(&expected);
    answer!(|| None::<u8>).assert_text("{\n  \"code\": 404,\n  \"error\": \"not_found\"\n}");
    answer!(|| "[1,2]").assert_text("[1,2]");
}

#[test]
fn html_safe_json_can_stand_in_a_script() {
    configure(Config::html_safe_json);
    answer!(|| ["</script>&\u{2028}"]).assert_text(r#"["\u003c/script\u003e\u0026\u2028"]"#);
    answer!(|| HttpError::new(400, "<")).assert_omits("<");
}

#[test]
fn json_encoders_add_up_in_order() {
    configure(|config| config.pretty_json().json_encoder(|json| Ok(format!(")]}}'\n{json}"))));
    answer!(|| [1]).assert_text(")]}'\n[\n  1\n]").assert_header("Content-Length", "12");
}

#[test]
fn a_json_encoder_that_fails_is_a_logged_500() {
    let log = Log::capture();
    configure(|config| config.json_encoder(|_| Err("invalid value".into())));
    answer!(|| [1]).assert_hidden();
    log.assert_failure("invalid value");
}

#[test]
fn a_json_decoder_lets_in_a_dialect() {
    fn without_comment(text: &str) -> Result<String, Error> {
        Ok(text.split_once("//").ok_or("add a comment")?.0.into())
    }
    configure(|config| config.json_decoder(without_comment));
    post("1 // one").assert_text("1");
    post("0 // none").assert_error(400, "validation_failed");
    post("1").assert_error(400, "json_decode_error").assert_message("add a comment");
}

#[cfg(feature = "serde_urlencoded")]
#[test]
fn serde_urlencoded_can_read_the_pairs() {
    use crate::fixtures::query;

    query::<One<Option<u8>>>("a=").assert_status(200);
    configure(|config| config.pairs_decoder(mint_wasi::PairsDecoder::SerdeUrlencoded));
    query::<One<Option<u8>>>("a=")
        .assert_error(400, "validation_failed")
        .assert_mentions("a is not valid");
    query::<One<bool>>("").assert_invalid("a is required");
    query::<One<String>>("a=%C3%A9+%26").assert_json(&json!({"a": "é &"}));

    let form = serving!(|Form(form): Form<One<u8>>| form.a);
    form.post("/?a=1").form(&[("a", "2")]).send().assert_text("2");
    form.post("/").part("a", " 3").send().assert_text("3");
}

#[test]
fn validation_can_be_turned_off_but_types_still_hold() {
    post("0").assert_status(400);
    configure(|config| config.validation(false));
    post("0").assert_text("0");
    post("256").assert_status(400);
}

#[test]
fn an_extra_validator_runs_beside_the_types_own_rules() {
    let odd =
        |count: &Count| if count.0 % 2 == 1 { Ok(()) } else { Err(ValidationError::new("odd")) };
    let small = |count: &Count| if count.0 < 10 { Ok(()) } else { Err("too many".into()) };
    configure(|config| config.validator(odd).validator(small));
    post("1").assert_text("1");
    assert_eq!(post("0").broken(), [":range", ":odd"]);
    assert_eq!(post("10").broken(), [":odd", ":custom"]);
    assert_eq!(
        serving!(|_: Option<Json<Vec<Count>>>| ()).post("/").json(&[1, 2]).send().broken(),
        ["[1]:odd"]
    );
    serving!(|_: Json<u8>| ()).post("/").json(&2).send().assert_status(200);
    configure(|config| config.validation(false));
    post("10").assert_status(200);
}

#[test]
fn a_flood_from_an_extra_validator_is_cut_and_says_so() {
    configure(|config| config.validator(|_: &u8| Err("no".into())));
    let response = serving!(|_: Json<Vec<u8>>| ()).post("/").json(&vec![0; 500]).send();
    assert_eq!(response.assert_mentions("only the first 100").broken().len(), 100);
}

#[test]
fn a_logger_may_itself_configure() {
    configure(|config| config.logger(|_| configure(|config| config.validation(false))));
    answer!(|| Err::<(), _>("boom")).assert_hidden();
    post("0").assert_status(200);
}

#[test]
fn an_error_handler_writes_every_error() {
    let log = Log::capture();
    configure(|config| {
        config.error_handler(|failure, request| {
            let (tag, message, fields) = (failure.tag(), failure.message(), failure.fields().len());
            Response::new(format!("{} {tag} {message:?} {fields}", request.path()))
                .with_status(failure.status())
        })
    });
    post("0")
        .assert_status(400)
        .assert_text("/ validation_failed \"the input must be at least 1\" 1");
    let client = Client::new(routes! { "GET /a" => || Err::<(), _>("s3cr3t") });
    client.get("/b").send().assert_text("/b not_found \"\" 0");
    client.put("/a").send().assert_status(405).assert_header("Allow", "GET, HEAD");
    log.assert_empty();
    client.get("/a").send().assert_text("/a internal_error \"\" 0");
    log.assert_failure("s3cr3t");
}

#[test]
fn an_error_handler_that_cannot_be_sent_gives_way_to_the_envelope() {
    let log = Log::capture();
    configure(|config| config.error_handler(|_, _| Response::new(()).with_status(0)));
    answer!(|| None::<u8>).assert_hidden();
    assert!(log.take().iter().any(|line| line.contains("status 0")));
}

#[test]
fn without_status_inference_only_a_stated_status_counts() {
    let log = Log::capture();
    configure(|config| config.status_inference(false));
    answer!(|| Err::<(), _>("user not found")).assert_hidden();
    log.assert_failure("user not found");
    answer!(|| HttpError::new(409, "taken")).assert_status(409);
    answer!(|| None::<u8>).assert_status(404);
    post("").assert_status(400);
}

#[test]
fn strict_content_types_refuse_what_is_not_declared() {
    configure(|config| config.strict_content_types(true));
    let json = serving!(|value: Option<Json<Value>>| value.is_some());
    json.post("/").json(&1).send().assert_text("true");
    json.post("/").send().assert_text("false");
    json.post("/").body("1").send().assert_status(415).assert_mentions("no Content-Type");
    json.post("/")
        .header("Content-Type", "text/plain")
        .body("1")
        .send()
        .assert_status(415)
        .assert_mentions("text/plain");

    let form = serving!(|Form(form): Form<One<u8>>| form.a);
    form.post("/").form(&[("a", "1")]).send().assert_text("1");
    form.get("/?a=1").send().assert_text("1");
    form.post("/").body("a=1").send().assert_error(415, "unsupported_media_type");
}
