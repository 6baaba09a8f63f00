//! What the extractors that wrap a `T` have in common.

/// `Deref` to the value, and validation through it.
macro_rules! wrapper {
    ($name:ident) => {
        impl<T> core::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> core::ops::DerefMut for $name<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }

        $crate::validate::container!([] $name<T>, "", |wrapper, report, check| check(&wrapper.0, report));
    };
}

/// A wrapper whose `Extractor` is `$read`: an async function from the request to a `Decoded<T>`.
macro_rules! extractor {
    ($name:ident, $naming:ident, $read:ident) => {
        $crate::extract::wrapper::wrapper!($name);

        impl<T: serde::de::DeserializeOwned + 'static> $crate::extract::Extractor for $name<T> {
            const NAMING: $crate::validate::Naming = $crate::validate::Naming::$naming;

            async fn extract(request: &mut Request) -> Result<Self, Error> {
                $read(request).await?.keep_indexes(request).value.map(Self)
            }

            async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
                let decoded = $read(request).await?.keep_indexes(request);
                if decoded.absent { Ok(None) } else { decoded.value.map(|value| Some(Self(value))) }
            }

            fn held(&self) -> Option<&dyn core::any::Any> {
                Some(&self.0)
            }
        }
    };
}

pub(super) use {extractor, wrapper};
