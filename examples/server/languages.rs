//! The grammars of the other examples, as they are.

#![allow(dead_code, reason = "a server builds no values, so it reads none of their fields")]

#[path = "../python"]
pub mod python {
    mod ast;
    pub mod grammar;
}

#[path = "../c"]
pub mod c {
    mod ast;
    pub mod grammar;
    mod hooks;
}

#[path = "../json"]
pub mod json {
    pub mod grammar;
}

#[path = "../xml"]
pub mod xml {
    mod ast;
    pub mod grammar;
}

#[path = "../examply"]
pub mod examply {
    pub mod ast;
    pub mod grammar;
    pub mod namespace;
}
