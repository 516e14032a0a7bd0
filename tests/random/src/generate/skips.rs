//! What a grammar skips.

use super::{Generator, Motif};
use crate::model::{Expr, Number};

impl Generator {
    pub(super) fn skip(&mut self) -> Option<Expr> {
        let space = match self.random.below(4) {
            0 => self.spelt(" "),
            1 => Expr::Either([" ", "\n", "\r\n"].map(|it| self.spelt(it)).into()),
            _ => Expr::class(" \n\r", false),
        };
        let blank = match self.random.below(8) {
            _ if self.motif == Motif::Skipping && !self.random.one_in(4) => {
                // Too large to be inlined, and so called only if its first byte is next.
                let comments = ('A'..='Y').flat_map(|it| [format!("#{it}"), format!("#-{it}")]);
                Expr::Either(comments.map(|it| self.spelt(&it)).chain([space]).collect())
            }
            0 => Expr::Either(vec![space.repeated(1), self.spelt("#c")]),
            1 => {
                let steer = Expr::Guard { number: Number::Of(self.probed), message: None };
                self.group(vec![(false, steer), (false, space)])
            }
            2 => {
                let write = self.write();
                self.group(vec![(false, space), (false, write)])
            }
            form if form == 3 || self.motif == Motif::Skipping => space,
            _ => return None,
        };
        Some(blank.repeated(0))
    }
}
