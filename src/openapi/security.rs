//! The security schemes, and which of them each operation asks for.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::names::{component_key, unused};
use crate::describe::{Carrier, Security};

/// The schemes of the whole document, by name.
#[derive(Default)]
pub(super) struct Schemes(BTreeMap<String, Security>);

impl Schemes {
    /// An operation's `security`: the sets of schemes of which a request must meet one. Each scheme
    /// of `asked` comes with whether it is required.
    pub(super) fn requirements(&mut self, asked: &[(Security, bool)]) -> Vec<Value> {
        let named: Vec<_> =
            asked.iter().map(|(one, required)| (self.add(one), *required)).collect();
        let required = named.iter().filter(|(_, required)| *required);
        let required: Map<_, _> = required.map(|(name, _)| (name.clone(), json!([]))).collect();
        let mut sets = Vec::new();
        for (name, _) in named.iter().filter(|(name, _)| !required.contains_key(name)) {
            let mut set = Value::from(required.clone());
            set[name] = json!([]);
            if !sets.contains(&set) {
                sets.push(set);
            }
        }
        // Where nothing is required this set is empty, which is how OpenAPI says "optional".
        sets.extend((!asked.is_empty()).then(|| required.into()));
        sets
    }

    /// The name that `security` is listed under.
    fn add(&mut self, security: &Security) -> String {
        let name = unused(&component_key(&security.name), |name| {
            self.0.get(name).is_some_and(|other| other.carrier != security.carrier)
        });
        let listed = self.0.entry(name.clone()).or_insert_with(|| security.clone());
        if listed.format != security.format {
            listed.format.clear();
        }
        if listed.description.is_empty() {
            listed.description.clone_from(&security.description);
        }
        name
    }

    pub(super) fn finish(self, document: &mut Value) {
        for (name, security) in self.0 {
            document["components"]["securitySchemes"][name] = scheme(security);
        }
    }
}

fn scheme(Security { carrier, mut description, format, .. }: Security) -> Value {
    let mut scheme = match carrier {
        Carrier::Key(location, name) => {
            json!({ "type": "apiKey", "in": location.as_str(), "name": name })
        }
        Carrier::Authorization(word) => match word.to_ascii_lowercase().as_str() {
            "bearer" if !format.is_empty() => {
                json!({ "type": "http", "scheme": "bearer", "bearerFormat": format })
            }
            known @ ("bearer" | "basic") => json!({ "type": "http", "scheme": known }),
            _ => {
                let token = if format.is_empty() { "token" } else { &format };
                description = format!("The value is `{word} <{token}>`. {description}");
                json!({ "type": "apiKey", "in": "header", "name": "Authorization" })
            }
        },
    };
    if !description.is_empty() {
        scheme["description"] = description.trim_end().into();
    }
    scheme
}
