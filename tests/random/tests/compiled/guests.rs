//! The guest, for each kind of input.

use crate::hooks::{Store, Token};

macro_rules! guest {
    ($name:ident, $input:tt, $exclamation:tt) => {
        autumn::grammar! {
            pub grammar $name for $input {
                pub state exclamations: CopyState<u8>;
                pub state marks: StackState<u8>;

                #[memo]
                rule shared<T: Clone>(item: rule<T>) -> T = item;
                rule loud<T: Clone>(item: rule<T>) -> T =
                    it:shared(item) do { exclamations.write(1) } $exclamation { it };
                pub rule exclaimed<T: Clone>(item: rule<T>) -> T = loud(item) / shared(item);

                pub rule mark = do { marks.write(2) } $exclamation;

                #[memo]
                pub rule probe -> usize = [_] { marks.digest().into() };
            }
        }
    };
}

guest!(text_guest, str, ['!']);
guest!(byte_guest, [u8], [b'!']);
guest!(token_guest, [Token], [Token(b'!', _)]);
