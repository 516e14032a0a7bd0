//! The grammars that were also written as streams.

use autumn_test_random::streams::Subject;

macro_rules! stream_subject {
    ($grammar:ident, $encode:ident, $($($store:ident).+),*) => {
        autumn_test_random::streams::Subject {
            stream: |pieces, finishes, options| {
                let (mut stream, mut pulled) = ($grammar::Stream::new(), Vec::new());
                stream.options = options.clone();
                for piece in pieces.iter().map(Some).chain(finishes.then_some(None)) {
                    match piece {
                        Some(piece) => stream.feed(piece),
                        None => stream.finish(),
                    }
                    while let Some(result) = stream.pull().map(|it| it.map(|it| it.show())).transpose() {
                        let (offset, stores) = (stream.offset(), vec![$(stream.state.$($store).+.contents()),*]);
                        if result.is_err() {
                            stream.skip_past(b",");
                        }
                        pulled.push(autumn_test_random::streams::Pulled { offset, result, stores });
                    }
                }
                pulled
            },
            plain: |text| {
                let input = $encode(text);
                let mut parser = $grammar::Parser::new(&input);
                parser.options.prefix = true;
                parser.start().map(|it| it.show())
            },
        }
    };
}

/// Returns how many records and how many errors were compared.
pub fn assert_promises((seed, subject): &'static (u64, Subject)) -> (usize, usize) {
    let thread = std::thread::Builder::new().name(format!("stream {seed}")).stack_size(256 << 20);
    let running = thread.spawn(|| subject.assert_promises(*seed));
    running.expect("a thread can be started").join().expect("the promises hold")
}

#[test]
fn streams_give_the_same_however_they_are_cut() {
    let (records, errors): (Vec<_>, Vec<_>) = crate::STREAMS.iter().map(assert_promises).unzip();
    let [records, errors] = [records, errors].map(|it| it.into_iter().sum::<usize>());
    println!("{records} records and {errors} errors");
    assert!(crate::STREAMS.len() < 10 || records.min(errors) > 10 * crate::STREAMS.len());
}
