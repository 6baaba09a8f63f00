//! Files of requests with what must come back. `cases/README.md` gives the format.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, io};

use serde::Deserialize;
use serde_json::Value;

use crate::{Log, Reply, Request};

/// A line that is due has had its reply already, and only has a pipe to cross.
const LOG_PATIENCE: Duration = Duration::from_secs(20);
/// How long a line that must not come is waited for.
const LOG_GRACE: Duration = Duration::from_millis(200);

/// The cases of one file.
#[derive(Debug)]
pub struct Cases(Vec<Case>);

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    name: String,
    request: String,
    with: Vec<String>,
    send: Option<Content>,
    chunked: Option<usize>,
    status: Option<u16>,
    headers: BTreeMap<String, Values>,
    body: Option<Content>,
    #[serde(deserialize_with = "even_null")]
    json: Option<Value>,
    error: Option<String>,
    mentions: Vec<String>,
    omits: Vec<String>,
    at_most: Option<usize>,
    lead: f64,
    aborted: bool,
    logs: Option<String>,
    never_logs: Option<String>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Content {
    Text(String),
    Joined(Vec<Content>),
    Hex { hex: String },
    Repeated { repeat: String, times: usize },
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Values {
    One(String),
    All(Vec<String>),
}

fn even_null<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(input).map(Some)
}

impl Cases {
    /// The cases in `cases/<name>.jsonl`, which are for the app of that name.
    pub fn of(name: &str) -> Self {
        Self::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("cases/{name}.jsonl")))
    }

    /// The cases in any file.
    pub fn read(file: impl AsRef<Path>) -> Self {
        let file = file.as_ref();
        let text = fs::read_to_string(file)
            .unwrap_or_else(|error| panic!("cannot read {}: {error}", file.display()));
        let parse = |(at, line)| {
            serde_json::from_str(line)
                .unwrap_or_else(|error| panic!("{}:{}: {error}", file.display(), at + 1))
        };
        Self(text.lines().enumerate().map(parse).collect())
    }

    /// Only those that `keep` takes, given each one's name and request.
    pub fn filter(mut self, keep: impl Fn(&str, &str) -> bool) -> Self {
        self.0.retain(|case| keep(&case.name, &case.request));
        self
    }

    /// Plays them against `port` on loopback, and panics with every fault. Without the host's
    /// `log`, what they say of it is not checked.
    #[track_caller]
    pub fn play(&self, port: u16, log: Option<&Log>) {
        assert!(!self.0.is_empty(), "there are no cases");
        let faults = self.faults(port, log);
        assert!(faults.is_empty(), "in {} cases:\n{}", self.0.len(), faults.join("\n"));
    }

    /// Plays them, and gives a line for each fault: `name [request]: what is wrong`.
    pub fn faults(&self, port: u16, log: Option<&Log>) -> Vec<String> {
        let play = |case: &Case| {
            let faults = case.play(port, log).unwrap_or_else(|error| vec![error.to_string()]);
            let title = format!("{} [{:.80}]", case.name, case.request);
            faults.into_iter().map(move |fault| format!("{title}: {fault:.700}"))
        };
        self.0.iter().flat_map(play).collect()
    }
}

impl Case {
    fn play(&self, port: u16, log: Option<&Log>) -> io::Result<Vec<String>> {
        let log = log.map(|log| (log, log.end()));
        let (reply, lead) = self.exchange(port)?;
        let mut faults = self.reply_faults(&reply);
        if lead.as_secs_f64() < self.lead {
            faults.push("the first byte was held back until the end".into());
        }
        if let Some((log, start)) = log {
            let lacks = self.logs.iter().filter(|text| !log.gains(start, text, LOG_PATIENCE));
            faults.extend(lacks.map(|text| format!("the log lacks {text:?}")));
            let holds = self.never_logs.iter().filter(|text| log.gains(start, text, LOG_GRACE));
            faults.extend(holds.map(|text| format!("the log holds {text:?}")));
        }
        Ok(faults)
    }

    /// The reply, and the time from the first byte of its body to the last.
    fn exchange(&self, port: u16) -> io::Result<(Reply, Duration)> {
        let mut request =
            self.with.iter().map(String::as_str).fold(Request::new(&self.request), Request::header);
        if let Some(content) = &self.send {
            request = request.body(content.bytes());
        }
        if let Some(size) = self.chunked {
            request = request.chunked(size);
        }
        let mut exchange = request.try_start(port)?;
        let first = exchange.try_piece()?.unwrap_or_default();
        let began = Instant::now();
        let rest = exchange.try_reply()?;
        let lead = began.elapsed();
        Ok((Reply { body: [first, rest.body].concat(), ..rest }, lead))
    }

    fn reply_faults(&self, reply: &Reply) -> Vec<String> {
        let mut faults = Vec::new();
        let mut check = |holds: bool, wanted: &dyn Fn() -> String| {
            if !holds {
                faults.push(format!("want {:.200}, got {reply:?}", wanted()));
            }
        };
        let json = serde_json::from_slice::<Value>(&reply.body).ok();
        let envelope = json.as_ref().unwrap_or(&Value::Null);

        let end = if self.aborted { "a reply that is cut short" } else { "a whole reply" };
        check(reply.cut == self.aborted, &|| end.into());
        if let Some(status) = self.status {
            check(reply.status == status, &|| format!("the status {status}"));
        }
        for (name, values) in &self.headers {
            check(reply.values(name) == values.all(), &|| format!("{name}: {:?}", values.all()));
        }
        if let Some(body) = &self.body {
            check(reply.body == body.bytes(), &|| format!("the body {body:?}"));
        }
        if let Some(wanted) = &self.json {
            check(json.as_ref().is_some_and(|got| same(got, wanted)), &|| wanted.to_string());
        }
        if let Some(tag) = &self.error {
            let holds = envelope["code"] == reply.status && envelope["error"] == *tag;
            check(holds, &|| format!("the error {tag}"));
        }
        let message = envelope["message"].as_str().unwrap_or_default();
        for words in &self.mentions {
            check(message.contains(words), &|| format!("a message with {words:?}"));
        }
        for words in &self.omits {
            check(!reply.text().contains(words), &|| format!("a body without {words:?}"));
        }
        if let Some(size) = self.at_most {
            check(reply.body.len() <= size, &|| format!("at most {size} bytes"));
        }
        faults
    }
}

/// Equality as JSON has it, where `1` is `1.0`.
fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) if left.is_f64() || right.is_f64() => {
            left.as_f64() == right.as_f64()
        }
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(a, b)| same(a, b))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len()
                && left.iter().all(|(key, a)| right.get(key).is_some_and(|b| same(a, b)))
        }
        _ => left == right,
    }
}

impl Content {
    fn bytes(&self) -> Vec<u8> {
        match self {
            Self::Text(text) => text.clone().into(),
            Self::Joined(parts) => parts.iter().map(Self::bytes).collect::<Vec<_>>().concat(),
            Self::Hex { hex } => (0..hex.len())
                .step_by(2)
                .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).expect("pairs of hex digits"))
                .collect(),
            Self::Repeated { repeat, times } => repeat.repeat(*times).into(),
        }
    }
}

impl Values {
    fn all(&self) -> &[String] {
        match self {
            Self::One(value) => std::slice::from_ref(value),
            Self::All(values) => values,
        }
    }
}
