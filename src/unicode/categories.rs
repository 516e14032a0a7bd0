//! The general categories. The tables are those of `unicode-properties`, which stays out of signatures.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

macro_rules! categories {
    ($($is_in_group:ident $group:ident: $($short:ident $name:ident),*;)*) => {
        /// A character's general category.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Category {
            $($(#[doc = concat!("`", stringify!($short), "`")] $name,)*)*
        }

        /// The general category of a character.
        pub fn category(character: char) -> Category {
            match character.general_category() {
                $($(GeneralCategory::$name => Category::$name,)*)*
            }
        }

        $(
            #[doc = concat!(
                "Whether its category is in the group `", stringify!($group), "`:",
                $(" [`", stringify!($short), "`](Category::", stringify!($name), ")",)* "."
            )]
            pub fn $is_in_group(character: char) -> bool {
                matches!(category(character), $(Category::$name)|*)
            }
        )*
    };
}

categories! {
    is_letter L: Lu UppercaseLetter, Ll LowercaseLetter, Lt TitlecaseLetter, Lm ModifierLetter,
        Lo OtherLetter;
    is_mark M: Mn NonspacingMark, Mc SpacingMark, Me EnclosingMark;
    is_number N: Nd DecimalNumber, Nl LetterNumber, No OtherNumber;
    is_punctuation P: Pc ConnectorPunctuation, Pd DashPunctuation, Ps OpenPunctuation,
        Pe ClosePunctuation, Pi InitialPunctuation, Pf FinalPunctuation, Po OtherPunctuation;
    is_symbol S: Sm MathSymbol, Sc CurrencySymbol, Sk ModifierSymbol, So OtherSymbol;
    is_separator Z: Zs SpaceSeparator, Zl LineSeparator, Zp ParagraphSeparator;
    is_other C: Cc Control, Cf Format, Cs Surrogate, Co PrivateUse, Cn Unassigned;
}
