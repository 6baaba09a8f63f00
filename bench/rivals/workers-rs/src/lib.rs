//! The app on workers-rs. A `match` routes it, as that crate's `Router` is built for each request.

use model::{Filter, NewUser, ROUTES, User};
use validator::Validate;
use worker::{Context, Env, Method, Request, Response, Result, event};

#[event(fetch)]
async fn fetch(mut request: Request, _env: Env, _context: Context) -> Result<Response> {
    let path = request.path();
    match (request.method(), &path.split('/').skip(1).collect::<Vec<_>>()[..]) {
        (Method::Get, ["hello"]) => Response::ok("Hello, world!"),
        (Method::Get, ["search"]) => {
            let filter: Filter = request.query()?;
            match filter.validate() {
                Ok(()) => Response::from_json(&filter),
                Err(error) => Response::error(error.to_string(), 400),
            }
        }
        (Method::Post, ["users"]) => {
            let new: NewUser = serde_json::from_slice(&request.bytes().await?)?;
            match new.validate() {
                Ok(()) => Ok(Response::from_json(&model::save(new))?.with_status(201)),
                Err(error) => Response::error(error.to_string(), 400),
            }
        }
        (Method::Post, ["bulk"]) => {
            Response::from_json(&serde_json::from_slice::<Vec<User>>(&request.bytes().await?)?)
        }
        (Method::Get, ["blob", kib]) => match kib.parse::<usize>() {
            Ok(kib) => Response::from_bytes(vec![b'x'; kib << 10]),
            Err(_) => Response::error("bad size", 400),
        },
        (Method::Get, [route, id]) if is_numbered(route) => match id.parse() {
            Ok(id) => Response::from_json(&model::alice(id)),
            Err(_) => Response::error("bad id", 400),
        },
        _ => Response::error("not found", 404),
    }
}

fn is_numbered(route: &str) -> bool {
    route
        .strip_prefix('r')
        .and_then(|number| number.parse().ok())
        .is_some_and(|n: usize| n < ROUTES)
}
