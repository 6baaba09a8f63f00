//! tower services and layers in a table (feature `tower`), for moving an app route by route.
//!
//! ```
//! use axum::{Router, routing::get};
//! use mint_wasi::{h, tower};
//! use tower_http::cors::CorsLayer;
//!
//! h! {
//!     wrap = tower::layer(CorsLayer::permissive());
//!     "GET /new" => || "from mint",
//!     mount "/old" => tower::service(Router::new().route("/page", get(async || "from axum"))),
//! }
//! ```
//!
//! A component has no tokio runtime, so a service or layer that needs one, as for a timeout, cannot run.
//! axum's `middleware::from_fn` takes only axum's own body, so it stays on its `Router`; in a table,
//! `wrap = function;` does the same job.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::convert::Infallible;
use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll};

use bytes::{Buf, Bytes};
use http_body::{Frame, SizeHint};
use send_wrapper::SendWrapper;
use tower_layer::Layer;
use tower_service::Service;

use crate::error::Error;
use crate::message::http::{headers, request_head};
use crate::message::{Body, Handler, Next, Origin, Pending, Request, Response, sendable};
use crate::respond::envelope;

/// A tower service, such as an axum `Router`, as a handler. Under a `mount` it gets the path
/// without the prefix. Its error goes to the error pipeline.
pub fn service<S, B>(service: S) -> impl Handler
where
    S: Service<http::Request<HttpBody>, Response = http::Response<B>, Error: Into<Error>>
        + Clone
        + 'static,
    B: http_body::Body<Error: Into<Error>> + 'static,
{
    Adapter(service)
}

/// A tower layer as middleware, for `wrap = …;`.
///
/// The layer is applied anew for each request, so state that it wants to keep must be in the layer
/// itself. What it puts in the request's extensions is there as `request.get::<http::Extensions>()`.
pub fn layer<L, B>(
    layer: L,
) -> impl Fn(Request, Next) -> Pin<Box<dyn Future<Output = Result<Response, Error>>>> + Clone
where
    L: Layer<Inner> + Clone,
    L::Service: Service<http::Request<HttpBody>, Response = http::Response<B>, Error: Into<Error>>
        + 'static,
    B: http_body::Body<Error: Into<Error>> + 'static,
{
    move |request, next| {
        Box::pin(call(layer.layer(Inner(SendWrapper::new((request.share(), next)))), request))
    }
}

struct Adapter<S>(S);

impl<S, B> Handler for Adapter<S>
where
    S: Service<http::Request<HttpBody>, Response = http::Response<B>, Error: Into<Error>>
        + Clone
        + 'static,
    B: http_body::Body<Error: Into<Error>> + 'static,
{
    async fn handle(&self, request: Request) -> Response {
        call(self.0.clone(), request.share())
            .await
            .unwrap_or_else(|error| envelope::reply(error, None, &request))
    }
}

async fn call<S, B>(mut service: S, mut request: Request) -> Result<Response, Error>
where
    S: Service<http::Request<HttpBody>, Response = http::Response<B>, Error: Into<Error>>,
    B: http_body::Body<Error: Into<Error>> + 'static,
{
    let mut outgoing =
        request_head(&request)?.map(|()| HttpBody(SendWrapper::new(request.take_body())));
    *outgoing.extensions_mut() = request.get::<http::Extensions>().cloned().unwrap_or_default();
    poll_fn(|context| service.poll_ready(context)).await.map_err(Into::into)?;
    let response = service.call(outgoing).await.map_err(Into::into)?;
    Ok(response.map(|body| from_http_body(body, Origin::App)).into())
}

fn from_http_body(
    body: impl http_body::Body<Error: Into<Error>> + 'static,
    origin: Origin,
) -> Body {
    let size = body.size_hint().exact();
    let mut body = Box::pin(body);
    let next = async move || match poll_fn(|context| body.as_mut().poll_frame(context)).await {
        // Trailers become an empty chunk, which is passed over.
        Some(frame) => Ok(Some(
            frame
                .map_err(Into::into)?
                .into_data()
                .map(|mut data| data.copy_to_bytes(data.remaining()).into())
                .unwrap_or_default(),
        )),
        None => Ok(None),
    };
    Body::from_fn(next).declared(origin, size)
}

/// A [`Body`] as an `http_body::Body`.
///
/// It is `Send` because axum asks for that. A component has one thread; natively, using it on
/// another panics.
#[derive(Debug)]
pub struct HttpBody(SendWrapper<Body>);

impl Default for HttpBody {
    fn default() -> Self {
        Self(SendWrapper::new(Body::default()))
    }
}

impl http_body::Body for HttpBody {
    type Data = Bytes;
    type Error = Box<dyn core::error::Error + Send + Sync>;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Self::Error>>> {
        let frame = |chunk: alloc::vec::Vec<u8>| Frame::data(chunk.into());
        self.0
            .poll_chunk(context)
            .map(|chunk| chunk.map(|chunk| chunk.map(frame)).map_err(Error::into_boxed).transpose())
    }

    fn size_hint(&self) -> SizeHint {
        self.0.size().map(SizeHint::with_exact).unwrap_or_default()
    }
}

/// The rest of the table, as the service that a [`layer`] wraps.
#[derive(Debug)]
pub struct Inner(SendWrapper<(Request, Next)>);

impl Clone for Inner {
    fn clone(&self) -> Self {
        let (request, next) = &*self.0;
        Self(SendWrapper::new((request.share(), next.clone())))
    }
}

impl<B: http_body::Body<Error: Into<Error>> + 'static> Service<http::Request<B>> for Inner {
    type Response = http::Response<HttpBody>;
    type Error = Infallible;
    type Future = Pin<Box<dyn Future<Output = Result<Self::Response, Infallible>> + Send>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, changed: http::Request<B>) -> Self::Future {
        let (original, next) = self.clone().0.take();
        let request =
            with_changes(original, changed.map(|body| from_http_body(body, Origin::Client)));
        let response: Pending<'static, _> = Box::pin(async move {
            let response = to_http(next.handle(request.share()).await);
            let response =
                response.or_else(|error| to_http(envelope::reply(error, None, &request)));
            Ok(response.unwrap_or_else(|_| {
                let mut response = http::Response::default();
                *response.status_mut() = http::StatusCode::INTERNAL_SERVER_ERROR;
                response
            }))
        });
        Box::pin(SendWrapper::new(response))
    }
}

/// The original keeps its typed values and its mounts.
fn with_changes(original: Request, changed: http::Request<Body>) -> Request {
    let (head, body) = changed.into_parts();
    let (place, prefix) =
        (original.place, original.full_path().get(..original.place.prefix).unwrap_or_default());
    let target =
        prefix.to_string() + head.uri.path_and_query().map_or("/", http::uri::PathAndQuery::as_str);
    let had_host = original.header("host").is_some();
    let mut request = original.with_url(target).with_body(body);
    request.place = place;
    request.set_method(head.method.as_str());
    *request.headers_mut() = headers(&head.headers);
    if !had_host {
        request.headers_mut().remove("host");
    }
    request.insert(head.extensions);
    request
}

fn to_http(response: Response) -> Result<http::Response<HttpBody>, Error> {
    sendable::check(&response.headers)?;
    let mut builder = http::Response::builder().status(response.status.as_u16());
    for (name, value) in response.headers.iter() {
        builder = builder.header(name, value);
    }
    let unfit = |error: http::Error| {
        Error::internal(alloc::format!("a response with status {} has an {error}", response.status))
    };
    builder.body(HttpBody(SendWrapper::new(response.body))).map_err(unfit)
}
