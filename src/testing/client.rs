use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;

use super::TestResponse;
use super::jar::{Address, Jar};
use crate::bind::{Arguments, Call};
use crate::error::Error;
use crate::host::native::{Network, World, block_on};
use crate::message::{Body, Handler, Next, Origin, Request, Response};
use crate::respond::handled::Handled;
use crate::serve::reply;
use crate::state::Replaced;

/// Sends requests straight to a table.
///
/// Each new client has stores and databases of its own, which start empty. Its clones share them.
#[derive(Clone)]
pub struct Client {
    pub(super) app: Next,
    #[cfg(feature = "openapi-check")]
    pub(super) checker: Option<Rc<crate::openapi::check::Checker>>,
    upstreams: Vec<(String, Next)>,
    states: Replaced,
    world: World,
    jar: Option<Rc<RefCell<Jar>>>,
}

impl Client {
    /// A client of `table`, which for [`h!`](crate::h) is `mint_app()`. To change a setting for one
    /// test, call [`configure`](crate::configure) after this.
    pub fn new(table: impl Handler) -> Self {
        Self {
            app: Next::new(table),
            #[cfg(feature = "openapi-check")]
            checker: None,
            upstreams: Vec::new(),
            states: Replaced::default(),
            world: World::default(),
            jar: None,
        }
    }

    /// Has `table` answer every [`fetch`](crate::fetch) to `origin`, such as `https://api.example`.
    /// A fetch to any other origin fails with 502: nothing reaches the network.
    ///
    /// ```
    /// use mint_wasi::testing::Client;
    /// use mint_wasi::{fetch, routes};
    ///
    /// let app = routes! { "GET /" => || fetch("https://api.example/name") };
    /// let api = routes! { "GET /name" => || "Alice" };
    /// Client::new(app).upstream("https://api.example", api).get("/").send().assert_text("Alice");
    /// ```
    #[must_use]
    pub fn upstream(mut self, origin: &str, table: impl Handler) -> Self {
        self.upstreams.push((origin.trim_end_matches('/').into(), Next::new(table)));
        self
    }

    /// Gives `value` for every [`State`](crate::State) of its type, in place of any `state =` line.
    ///
    /// ```
    /// use mint_wasi::testing::Client;
    /// use mint_wasi::{State, routes};
    ///
    /// struct Today(&'static str);
    ///
    /// let app = routes! { state = Today("Monday"); "GET /" => |today: State<Today>| today.0.0 };
    /// Client::new(app).state(Today("Sunday")).get("/").send().assert_text("Sunday");
    /// ```
    #[must_use]
    pub fn state<T: 'static>(mut self, value: T) -> Self {
        self.states.0.push(Rc::new(value));
        self
    }

    /// Sets a variable for [`Env`](crate::Env), which in a test never reads the process's own.
    #[must_use]
    pub fn env(mut self, name: &str, value: impl fmt::Display) -> Self {
        self.world.variables.retain(|(other, _)| !other.eq_ignore_ascii_case(name));
        self.world.variables.push((name.into(), format!("{value}")));
        self
    }

    /// Keeps the cookies that responses set and sends them back, as a browser does, by their path,
    /// domain and expiry. Each call starts with none, so `client.clone().keep_cookies()` is another
    /// visitor of the same app.
    #[must_use]
    pub fn keep_cookies(self) -> Self {
        Self { jar: Some(Rc::default()), ..self }
    }

    /// Runs an async function of extractors as if it were a handler, and gives what it returns.
    /// With a `Store` or an `Sql` argument, it fills that before a request or looks at it after one.
    /// It is outside the table, so it sees no `state =` line, and no rules are checked.
    ///
    /// # Panics
    /// If an argument cannot be made.
    #[track_caller]
    pub fn run<F, A>(&self, function: F) -> <F::Output as Future>::Output
    where
        F: Call<A, Output: Future>,
        A: Arguments<Rules: Default>,
    {
        let mut request = self.with_states(Request::new("GET", "/"));
        let output = block_on(&self.world(), async {
            let arguments = A::extract(&mut request, Default::default).await?;
            Ok::<_, Error>(function.call(arguments).await)
        });
        output.expect("the function's arguments")
    }

    #[track_caller]
    pub(super) fn send(&self, mut request: Request) -> TestResponse {
        let line = format!("{} {}", request.method(), request.target());
        let (world, address) = (self.world(), Address::of(&request));
        if let Some(jar) = &self.jar {
            jar.borrow().add_to(request.headers_mut(), &address);
        }
        let (mut request, handled) = (self.with_states(as_received(request)), Handled::default());
        request.insert(handled.clone());
        let response = block_on(&world, reply(&self.app, request.share()));
        #[cfg(feature = "openapi-check")]
        let response = self.checked(&request, response, &world);
        if let Some(jar) = &self.jar {
            jar.borrow_mut().take_from(&response.headers, &address);
        }
        let tag = handled.tag(response.status);
        TestResponse::new(line, response, tag, world)
    }

    fn with_states(&self, mut request: Request) -> Request {
        request.insert(self.states.clone());
        request
    }

    fn world(&self) -> Rc<World> {
        let mut world = self.world.clone();
        world.network = Some(self.network());
        Rc::new(world)
    }

    fn network(&self) -> Network {
        let upstreams = self.upstreams.clone();
        Rc::new(move |request| {
            let origin = format!(
                "{}://{}",
                request.scheme().unwrap_or_default(),
                request.authority().unwrap_or_default()
            );
            let table = upstreams
                .iter()
                .rev()
                .find(|(other, _)| other.eq_ignore_ascii_case(&origin))
                .map(|(_, table)| table.clone());
            Box::pin(async move {
                let table = table.ok_or_else(|| {
                    Error::own(
                        502,
                        format!("fetch: the test client has no `upstream` for {origin}"),
                    )
                })?;
                Ok(as_fetched(reply(&table, as_received(request)).await))
            })
        })
    }
}

/// The variables are left out, as they may be secrets.
impl fmt::Debug for Client {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Client");
        fields.field("app", &self.app).field("upstreams", &self.upstreams).finish_non_exhaustive()
    }
}

/// The request as a host would hand it over.
fn as_received(mut sent: Request) -> Request {
    let body = sent.take_body();
    let size = body.size().or_else(|| sent.headers().content_length());
    let mut request = Request::received(&sent).with_body(body.declared(Origin::Client, size));
    if let Some(size @ 1..) = size {
        request.headers_mut().set("content-length", size);
    }
    request
}

/// A stream that fails is, to its reader, only cut short.
fn as_fetched(mut response: Response) -> Response {
    if response.body.whole().is_none() {
        let mut body = response.take_body();
        let cut = Body::from_fn(async move || {
            body.chunk().await.map_err(|_| Origin::Upstream.cut_short())
        });
        response.body = cut.declared(Origin::Upstream, response.headers.content_length());
    }
    response
}
