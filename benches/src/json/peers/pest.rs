use crate::json::Json;
use pest::{Parser, iterators::Pair};

#[derive(pest_derive::Parser)]
#[grammar = "json/peers/json.pest"]
struct Grammar;

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    let mut pairs =
        Grammar::parse(Rule::document, src).map_err(|e| e.variant.message().into_owned())?;
    Ok(build(pairs.next().unwrap()))
}

fn unquote(pair: Pair<'_, Rule>) -> &str {
    let s = pair.as_str();
    &s[1..s.len() - 1]
}

fn build(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::string => Json::Str(unquote(pair)),
        Rule::number => Json::Num(pair.as_str().parse().unwrap()),
        Rule::array => Json::Arr(pair.into_inner().map(build).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let mut members = Vec::with_capacity(inner.len() / 2);
            while let Some(key) = inner.next() {
                members.push((unquote(key), build(inner.next().unwrap())));
            }
            Json::Obj(members)
        }
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::null => Json::Null,
        _ => unreachable!(),
    }
}
