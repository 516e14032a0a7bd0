//! How `=> Path` and the derive agree on a variant, which has no type of its own.

use crate::syntax::name_of;

/// FNV-1a.
pub(crate) fn name_hash(name: &proc_macro2::Ident) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    name_of(name).bytes().fold(0xCBF2_9CE4_8422_2325, step)
}
