use crate::json::Json;

peg::parser! {
    grammar g() for [u8] {
        pub rule document() -> Json<'input> = _ v:value() _ { v }
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*
        rule value() -> Json<'input>
            = s:string() { Json::Str(s) }
            / n:number() { Json::Num(n) }
            / "{" _ m:(member() ** ("," _)) "}" { Json::Obj(m) }
            / "[" _ a:(element() ** ("," _)) "]" { Json::Arr(a) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }
        rule element() -> Json<'input> = v:value() _ { v }
        rule member() -> (&'input str, Json<'input>) = k:string() _ ":" _ v:value() _ { (k, v) }
        rule string() -> &'input str = "\"" s:$(([^ b'"' | b'\\' | b'\0'..=b'\x1f'] / escape())*) "\"" { text(s) }
        rule escape() = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>)
        rule number() -> f64
            = s:$("-"? ("0" / [b'1'..=b'9'] [b'0'..=b'9']*) ("." [b'0'..=b'9']+)? ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?)
              { text(s).parse().unwrap() }
    }
}

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    g::document(src.as_bytes()).map_err(|e| e.to_string())
}

fn text(bytes: &[u8]) -> &str {
    // SAFETY: the input came from a `&str` and is only ever cut next to ASCII bytes.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}
