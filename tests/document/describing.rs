//! Extractors, responders and middleware that describe themselves.

use mint_wasi::describe::{Operation, Schema, Security};
use mint_wasi::middleware::Middleware;
use mint_wasi::openapi::document;
use mint_wasi::testing::Client;
use mint_wasi::{
    Created, Error, Extractor, Handler, Header, Next, Request, Responder, Response, h, routes,
};
use schemars::JsonSchema;
use serde_json::json;

use crate::{keys, operation};

macro_rules! extractor {
    ($name:ident, |$operation:ident| $describe:expr) => {
        struct $name;

        impl Extractor for $name {
            async fn extract(_: &mut Request) -> Result<Self, Error> {
                Ok(Self)
            }

            fn describe_operation($operation: &mut Operation) {
                $describe;
            }
        }
    };
}

extractor!(Signed, |operation| operation.security(Security::authorization("Bearer").format("JWT")));
extractor!(Token, |operation| operation.security(Security::authorization("Token")));
extractor!(Key, |operation| operation.security(Security::header("X-Key").named("key")));
extractor!(OtherKey, |operation| operation.security(Security::cookie("key")));
extractor!(Upload, |operation| {
    operation.header("X-Name", Schema::string()).required().description("Of the file.");
    operation.query("part", Schema::integer());
    operation.body("text/csv", Schema::string());
    operation.error(413)
});

#[test]
fn an_extractor_adds_its_parameters_body_and_errors() {
    let operation = operation(&routes! { "PUT /" => |_: Upload| () });
    let (text, integer) = (json!({ "type": "string" }), json!({ "type": "integer" }));
    let parameters = json!([
        { "name": "X-Name", "in": "header", "required": true, "description": "Of the file.", "schema": text },
        { "name": "part", "in": "query", "required": false, "schema": integer },
    ]);
    assert_eq!(operation["parameters"], parameters);
    let body = json!({ "required": true, "content": { "text/csv": { "schema": text } } });
    assert_eq!(operation["requestBody"], body);
    assert_eq!(keys(&operation["responses"]), "200 413 default");
}

#[test]
fn an_option_of_an_extractor_requires_nothing() {
    let operation = operation(&routes! { "PUT /" => |_: Option<Upload>, _: Option<Signed>| () });
    assert_eq!(operation["parameters"][0]["required"], false);
    assert_eq!(keys(&operation["requestBody"]), "content");
    assert_eq!(operation["security"], json!([{ "Bearer": [] }, {}]));
    assert_eq!(keys(&operation["responses"]), "200 401 413 default");
}

#[test]
fn credentials_bring_their_scheme_and_a_401() {
    let document = document(&routes! {
        "GET /a" => |_: Signed| (),
        "GET /b" => |_: Token, _: Key, _: Option<Key>, _: Option<OtherKey>| (),
        "GET /open" => || (),
    });
    let schemes = json!({
        "Bearer": { "type": "http", "scheme": "bearer", "bearerFormat": "JWT" },
        "Token": { "type": "apiKey", "in": "header", "name": "Authorization", "description": "The value is `Token <token>`." },
        "key": { "type": "apiKey", "in": "header", "name": "X-Key" },
        "key_2": { "type": "apiKey", "in": "cookie", "name": "key" },
    });
    assert_eq!(document["components"]["securitySchemes"], schemes);
    let [a, b, open] = ["/a", "/b", "/open"].map(|path| &document["paths"][path]["get"]);
    assert_eq!(a["security"], json!([{ "Bearer": [] }]));
    assert_eq!(keys(&a["responses"]["401"]["headers"]), "WWW-Authenticate");
    let sets = json!([{ "Token": [], "key": [], "key_2": [] }, { "Token": [], "key": [] }]);
    assert_eq!(b["security"], sets);
    assert_eq!(keys(open), "responses");
}

#[test]
fn authorization_is_a_scheme_and_never_a_parameter() {
    #[derive(serde::Deserialize, JsonSchema)]
    struct Credentials {
        authorization: String,
    }
    let alone = operation(&routes! { "GET /" => |_: Header<Credentials>| () });
    assert_eq!(keys(&alone), "responses security");
    assert_eq!(alone["security"], json!([{ "Authorization": [] }]));
    let beside = operation(&routes! { "GET /" => |_: Header<Credentials>, _: Option<Signed>| () });
    assert_eq!(keys(&beside), "responses security");
    assert_eq!(beside["security"], json!([{ "Bearer": [] }]));
}

#[derive(JsonSchema)]
struct Report {
    rows: u8,
}

impl Responder for Report {
    fn respond(self, _: &Request) -> Result<Response, Error> {
        Ok(Response::new(()))
    }

    fn describe_operation(operation: &mut Operation) {
        let success = operation.response(200).header("ETag", Schema::string());
        success.body("text/csv", Schema::any()).body("application/json", Schema::of::<Self>());
        operation.error(410).description("It has expired.");
    }
}

#[test]
fn a_responder_lists_its_statuses_bodies_and_headers() {
    let responses = operation(&routes! { "GET /" => || Report { rows: 0 } })["responses"].take();
    assert_eq!(keys(&responses), "200 410 default");
    let schema = json!({ "$ref": "#/components/schemas/Report" });
    assert_eq!(
        responses["200"]["content"],
        json!({ "text/csv": {}, "application/json": { "schema": schema } })
    );
    assert_eq!(keys(&responses["200"]["headers"]), "ETag");
    assert_eq!(responses["410"]["description"], "It has expired.");
    assert_eq!(keys(&responses["default"]["content"]), "application/json");

    let created = operation(&routes! { "GET /" => || Created::new(Report { rows: 0 }) });
    assert_eq!(keys(&created["responses"]), "201 410 default");
}

#[test]
fn two_bodies_of_one_status_are_alternatives() {
    struct Lost;
    impl Responder for Lost {
        fn respond(self, _: &Request) -> Result<Response, Error> {
            Ok(Response::new(()))
        }

        fn describe_operation(operation: &mut Operation) {
            operation.response(404).body("application/json", Schema::string());
        }
    }
    let operation = operation(&routes! { "GET /" => || Ok::<_, Lost>(Some(1)) });
    let either = json!([{ "type": "string" }, { "$ref": "#/components/schemas/Mint.Error" }]);
    assert_eq!(
        operation["responses"]["404"]["content"]["application/json"]["schema"]["anyOf"],
        either
    );
}

/// It is not `Clone`, and its description depends on its value and on the method.
struct GuardWrites(&'static str);

impl Middleware for GuardWrites {
    async fn handle(&self, request: Request, next: Next) -> Result<Response, Error> {
        Ok(next.handle(request).await)
    }

    fn describe_operation(&self, operation: &mut Operation) {
        if operation.method() != "GET" {
            operation.security(Security::header(self.0));
        }
    }
}

async fn pass(request: Request, next: impl Handler) -> Response {
    next.handle(request).await
}

h! {
    openapi = "/openapi.json";
    wrap = pass;
    wrap = GuardWrites("X-Outer");
    "/any" => || (),
    mount "/inner" => routes! { wrap = GuardWrites("X-Inner"); wrap = pass; "PUT /a" => || () },
    "PUT /later" => || (),
}

#[test]
fn middleware_describes_each_operation_inside_it_and_no_other() {
    let paths = document(&mint_app())["paths"].take();
    assert_eq!(keys(&paths["/any"]["get"]), "responses");
    assert_eq!(paths["/any"]["post"]["security"], json!([{ "X-Outer": [] }]));
    assert_eq!(paths["/inner/a"]["put"]["security"], json!([{ "X-Inner": [], "X-Outer": [] }]));
    assert_eq!(paths["/later"]["put"]["security"], json!([{ "X-Outer": [] }]));
}

#[test]
fn the_served_document_sees_its_own_tables_middleware() {
    Client::new(mint_app()).get("/openapi.json").send().assert_json(&document(&mint_app()));
    let name = "X-Kept";
    let table = routes! { openapi = "/doc"; wrap = GuardWrites(name); "PUT /a" => || () };
    let native = document(&table);
    assert_eq!(keys(&native["components"]["securitySchemes"]), name);
    Client::new(table).get("/doc").send().assert_json(&native);
}

#[test]
fn a_programs_own_describe_is_not_ambiguous() {
    trait Describe {
        fn describe() -> &'static str {
            "own"
        }
    }
    impl<T> Describe for T {}
    assert_eq!([Token::describe(), Report::describe(), GuardWrites::describe()], ["own"; 3]);
}
