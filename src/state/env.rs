use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::ops::{Deref, DerefMut};

use serde::de::DeserializeOwned;

use crate::decode::pairs::{self, Decoded, Pair, Source};
use crate::error::{Error, ExtractError, FieldError};
use crate::extract::Extractor;
use crate::host::variables::variables;
use crate::message::Request;
use crate::validate::{Container, Naming, Report, Validate};

/// Settings and secrets, read into a struct: the field `page_size` is the variable `PAGE_SIZE`.
///
/// They come from the component's environment and, with the feature `spin`, from Spin's variables.
/// Values are read as those of a [`Query`](crate::Query) are, and the type's rules are checked. A
/// variable that is missing or bad is a 500, whose log line names it and never shows its value.
///
/// ```
/// use mint_wasi::{Env, Validate};
///
/// #[derive(serde::Deserialize, Validate)]
/// struct Settings {
///     #[validate(range(max = 100))]
///     page_size: u32,
///     motto: Option<String>,
/// }
///
/// fn motto(Env(settings): Env<Settings>) -> Option<String> {
///     settings.motto
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Env<T>(pub T);

impl<T: DeserializeOwned + 'static> Extractor for Env<T> {
    const NAMING: Naming = Naming::Pairs;

    async fn extract(_request: &mut Request) -> Result<Self, Error> {
        read().await?.value.map(Self).map_err(Self::broken_rules)
    }

    async fn extract_optional(_request: &mut Request) -> Result<Option<Self>, Error> {
        let decoded = read().await?;
        (!decoded.absent).then(|| decoded.value.map(Self).map_err(Self::broken_rules)).transpose()
    }

    fn held(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }

    fn broken_rules(error: Error) -> Error {
        hidden(&error, type_name::<T>())
    }
}

async fn read<T: DeserializeOwned>() -> Result<Decoded<T>, Error> {
    let variables = wanted_variables(super::fields::names::<T>()).await?;
    let pairs: Vec<_> = variables
        .iter()
        .map(|(name, value)| Pair::new(name.as_bytes().into(), value.as_bytes().into()))
        .collect();
    Ok(pairs::decode(&pairs, Source::Env))
}

/// The variables of these fields, each under its field's name, or all of them in lower case if the
/// type does not name its fields.
async fn wanted_variables(fields: Option<&[&str]>) -> Result<BTreeMap<String, String>, Error> {
    let spelled = |name: &str| name.to_ascii_lowercase().replace('-', "_");
    let wanted: Option<Vec<_>> =
        fields.map(|fields| fields.iter().map(|name| spelled(name)).collect());
    let mut by_name = BTreeMap::new();
    for (name, value) in variables(wanted.as_deref()).await? {
        let name = spelled(&name);
        let field = match fields {
            Some(fields) => {
                fields.iter().find(|field| spelled(field) == name).map(|&field| field.into())
            }
            None => Some(name),
        };
        by_name.extend(field.map(|field| (field, value)));
    }
    Ok(by_name)
}

/// The error's own messages are left out: a custom rule or `Deserialize` may quote the value.
fn hidden(error: &Error, type_name: &str) -> Error {
    let fields = error.downcast_ref::<ExtractError>().map_or(&[][..], ExtractError::fields);
    let faults: Vec<_> = fields.iter().map(fault).collect();
    let faults =
        if faults.is_empty() { "it must be a struct or a map".into() } else { faults.join("; ") };
    Error::internal(format!("the settings `{type_name}` cannot be read: {faults}"))
}

fn fault(error: &FieldError) -> String {
    let name = error.field().to_ascii_uppercase().replace('-', "_");
    match (&*name, error.rule()) {
        ("", "type" | "required") => "a variable is missing, or is not of its field's type".into(),
        ("", rule) => format!("together they break the rule `{rule}`"),
        (_, "required") => format!("the variable {name} is not set"),
        (_, "type") => format!("the variable {name} is not of its field's type"),
        (_, rule) => format!("the variable {name} breaks the rule `{rule}`"),
    }
}

impl<T> Deref for Env<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Env<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// The values are left out, as they may be secrets.
impl<T> core::fmt::Debug for Env<T> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_tuple("Env").finish_non_exhaustive()
    }
}

impl<T> Container for Env<T> {
    type Item = T;

    fn each(&self, report: &mut Report, check: &mut dyn FnMut(&T, &mut Report)) {
        check(&self.0, report);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Validate> Validate for Env<T> {
    fn check(&self, report: &mut Report) {
        self.0.check(report);
    }
}
