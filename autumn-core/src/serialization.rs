//! The feature `serde`.

use core::ops::Range;

use serde::ser::{Serialize, SerializeStruct, Serializer};
use serde::{Deserialize, Deserializer};

use crate::ast::{__branch::Branch, Child, Span, with_headroom};
use crate::error::{ErrorKind, Label, ParseError};

/// As a `Range`: `{ "start": 1, "end": 2 }`.
impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.range().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Span {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Range::deserialize(deserializer).map(Span::from)
    }
}

/// As the node itself, at any depth.
impl<T: Branch + Serialize> Serialize for Child<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        with_headroom(|| T::serialize(self, serializer))
    }
}

impl<'de, T: Branch + Deserialize<'de>> Deserialize<'de> for Child<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        with_headroom(|| T::deserialize(deserializer).map(Child::new))
    }
}

/// As the name of the variant.
impl Serialize for ErrorKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{self:?}"))
    }
}

/// Writes a type as a struct of what the methods of those names give.
macro_rules! by_methods {
    ($($ty:ident: $($method:ident)*;)*) => {$(
        #[doc = concat!("As a struct with the fields", $(" `", stringify!($method), "`",)* ".")]
        impl Serialize for $ty {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let count = [$(stringify!($method)),*].len();
                let mut fields = serializer.serialize_struct(stringify!($ty), count)?;
                $(fields.serialize_field(stringify!($method), &self.$method())?;)*
                fields.end()
            }
        }
    )*};
}

by_methods! {
    ParseError: kind message span file line column expected found labels;
    Label: text span file line column;
}

#[cfg(feature = "document")]
mod fixes {
    use serde::ser::{Serialize, SerializeStruct, Serializer};

    use crate::error::{Change, Fix};

    /// As the list of its changes.
    impl Serialize for Fix {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.changes().serialize(serializer)
        }
    }

    /// As a struct with the fields `span` and `text`.
    impl Serialize for Change {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut fields = serializer.serialize_struct("Change", 2)?;
            fields.serialize_field("span", &self.span)?;
            fields.serialize_field("text", &self.text)?;
            fields.end()
        }
    }
}
