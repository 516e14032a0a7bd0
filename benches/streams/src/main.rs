//! Measures streams. `docs/performance.md` has the method and the results.

#[path = "../../src/heap.rs"]
mod heap;
mod json;
mod redis;
mod timing;

fn main() {
    heap::keep_freed_pages();
    let suites: [(&str, fn()); 4] = [
        ("lines", json::lines),
        ("record", json::one_record),
        ("field", redis::long_field),
        ("redis", redis::beside_winnow),
    ];
    let wanted: Vec<_> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|it| suites.iter().all(|suite| suite.0 != *it)) {
        eprintln!("there is no suite `{unknown}`; they are {:?}", suites.map(|it| it.0));
        std::process::exit(2);
    }
    for (name, run) in suites {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            run();
        }
    }
}
