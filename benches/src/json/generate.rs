//! Stand-ins for the three standard files, with the same kinds of content.

fn array(count: u64, separator: &str, item: impl Fn(u64) -> String) -> String {
    // Multiplying by an odd constant scatters the values, so that branches are not trivial to predict.
    let items: Vec<_> =
        (1..=count).map(|i| item(i.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 8)).collect();
    format!("[{}]", items.join(separator))
}

pub fn numbers() -> String {
    array(50_000, ",", |n| {
        format!("[-{}.{:015},{}.{:014}]", n % 140, n % 999_999_999_999_937, n % 83, n >> 11)
    })
}

pub fn indented_records() -> String {
    let indent = "\n                ";
    array(9_000, ",\n        ", |n| {
        let areas = array(n % 3, ", ", |area| {
            format!("{{{indent}    \"areaId\": {}{indent}}}", area % 1_000_000_000)
        });
        format!(
            "{{{indent}\"id\": {},{indent}\"name\": null,{indent}\"areas\": {areas}\n        }}",
            n % 1_000_000_000
        )
    })
}

pub fn strings() -> String {
    array(3_000, ",\n  ", |n| {
        let text = "秋の葉 falls, \\\"slowly\\\" ".repeat(n as usize % 6);
        format!(
            "{{\n    \"id_str\": \"{n}\",\n    \"text\": \"{text}\",\n    \"truncated\": {},\n    \
             \"profile_image_url\": \"images/{n:x}/normal.jpeg\"\n  }}",
            n % 5 == 0
        )
    })
}
