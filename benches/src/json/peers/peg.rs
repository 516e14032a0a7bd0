use crate::json::Json;

peg::parser! {
    grammar g() for str {
        pub rule document() -> Json<'input> = _ v:value() _ { v }
        rule _ = [' ' | '\t' | '\n' | '\r']*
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
        rule string() -> &'input str = "\"" s:$(([^ '"' | '\\' | '\0'..='\x1f'] / escape())*) "\"" { s }
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)
        rule number() -> f64
            = s:$("-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?)
              { s.parse().unwrap() }
    }
}

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    g::document(src).map_err(|e| e.to_string())
}
