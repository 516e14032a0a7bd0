use std::fmt::Write;

use super::{XML, encoding};

fn with_subset(subset: &str, root: &str) -> String {
    format!("<!DOCTYPE a [{subset}]>{root}")
}

fn complaint(text: &str) -> String {
    XML.errors(text).first().map(autumn::ParseError::message).unwrap_or_default()
}

#[test]
fn builds_the_tree() {
    assert_eq!(
        XML.tree("<?xml version='1.0' standalone='no'?><!--c--><é b='&lt;'>t&#65;<![CDATA[<]]><?p d?><x:y/></é >"),
        r#"Document
  declaration: Declaration version="1.0" standalone=false
  prolog: Comment "c"
  root: Element name="é"
    attributes: Attribute name="b" value="&lt;"
    children: Text "t"
    children: Character 'A'
    children: CData "<"
    children: Instruction target="p" data="d"
    children: Element name="x:y"
"#
    );
    assert_eq!(XML.counts(XML.sample)["Element"], 5);
}

#[test]
fn takes_what_is_well_formed() {
    let documents = [
        "<a>]] ]> ></a>",
        "<a b='1' B=\"'\"><a b='2'/></a>",
        "<?xml-model?><a/><!---->\n",
        "<!DOCTYPE a PUBLIC '-//x' 'y'><a b='&elsewhere;'>&elsewhere;</a>",
        "<!DOCTYPE a [%p;<!ENTITY e '<&'>]><a>&e;</a>",
        "<!DOCTYPE a [<!NOTATION n PUBLIC 'p'><!ELEMENT a ((b|c)*,d?)><!ATTLIST a n NOTATION (n) #FIXED 'n'>]><a/>",
    ];
    for text in documents {
        assert_eq!(XML.errors(text), [], "{text}");
    }
}

#[test]
fn refuses_what_is_not() {
    let documents = [
        "",
        "<a/><a/>",
        "<a/>text",
        "<1/>",
        "<a b/>",
        "<a b=1/>",
        "<a b='<'/>",
        "<a b='1'c='2'/>",
        "<a>]]></a>",
        "<a>\u{1}</a>",
        "<a>\u{FFFF}</a>",
        "<a>&</a>",
        "<a>&#0;</a>",
        "<a>&#xD800;</a>",
        "<a>&#99999999999;</a>",
        "<!-- -- --><a/>",
        " <?xml version='1.0'?><a/>",
        "<?xml encoding='UTF-8'?><a/>",
        "<a/><!DOCTYPE a>",
        "<!DOCTYPE a [<!ELEMENT a (b|c,d)>]><a/>",
        "<!DOCTYPE a [<!ELEMENT a (#PCDATA|b)>]><a/>",
        "<!DOCTYPE a [<!ENTITY e '%p;'>]><a/>",
        "<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 's'><a>&e;</a>",
    ];
    for text in documents {
        assert_ne!(XML.errors(text), [], "{text}");
    }
}

#[test]
fn names_are_those_of_the_fifth_edition() {
    // The ends of each range, and the characters next to them.
    let starts = "\u{C0}\u{D6}\u{D8}\u{F6}\u{F8}\u{2FF}\u{370}\u{37D}\u{37F}\u{1FFF}\u{200C}\u{200D}\
        \u{2070}\u{218F}\u{2C00}\u{2FEF}\u{3001}\u{D7FF}\u{F900}\u{FDCF}\u{FDF0}\u{FFFD}\
        \u{10000}\u{EFFFF}";
    let only_later = "\u{B7}\u{300}\u{36F}\u{203F}\u{2040}";
    let neither = "\u{B6}\u{B8}\u{BF}\u{D7}\u{F7}\u{37E}\u{2000}\u{200B}\u{200E}\u{203E}\u{2041}\
        \u{206F}\u{2190}\u{2BFF}\u{2FF0}\u{3000}\u{E000}\u{F8FF}\u{FDD0}\u{FDEF}\u{FFFE}\u{F0000}";
    for (all, places) in [(starts, [true; 2]), (only_later, [false, true]), (neither, [false; 2])] {
        for c in all.chars() {
            let documents = [format!("<{c}/>"), format!("<a{c}/>")];
            assert_eq!(documents.map(|text| XML.errors(text).is_empty()), places, "{c:?}");
        }
    }
    let subset = "<!ENTITY ᎠᎡ ''><!ATTLIST ក 𐐀 (٣|\u{346}) #IMPLIED>";
    assert_eq!(XML.errors(with_subset(subset, "<ក ㇰ='&ᎠᎡ;'><?ᠠ?></ក>")), []);
}

#[test]
fn a_version_is_one_point_something() {
    let complaint_of = |version| complaint(&format!("<?xml version='{version}'?><a/>"));
    for version in ["1.0", "1.1", "1.007"] {
        assert_eq!(complaint_of(version), "");
    }
    for version in ["", "1", "1.", "1.0a", "1.0.0", "01.0", "10", "3.1", " 1.0"] {
        assert_ne!(complaint_of(version), "", "{version}");
    }
    assert_eq!(complaint_of("3.1"), "expected a version such as 1.0, found \"3.1\"");
}

#[test]
fn a_declaration_agrees_with_the_byte_order_mark() {
    let marked = |label| format!("\u{FEFF}<?xml version='1.0' encoding='{label}'?><a/>");
    let fault = |bytes| encoding::decode("", bytes).err().map(|it| it.message);
    for label in ["UTF-8", "utf8", "utf_8"] {
        assert_eq!(XML.errors(marked(label)), []);
    }
    for label in ["windows-1251", "US-ASCII", "IBM855", "UTF-16", "Shift_JIS"] {
        let message = format!("the text has the byte-order mark of UTF-8, but declares `{label}`");
        assert_eq!(fault(marked(label).into()), Some(message));
    }
    let big_endian = |label| marked(label).encode_utf16().flat_map(u16::to_be_bytes).collect();
    for label in ["UTF-16", "utf-16be"] {
        assert_eq!(fault(big_endian(label)), None);
    }
    for label in ["UTF-16LE", "UTF-8", "latin1"] {
        let message = format!("the text is in UTF-16BE, but declares `{label}`");
        assert_eq!(fault(big_endian(label)), Some(message));
    }
}

#[test]
fn says_what_is_wrong_where_it_is() {
    assert_eq!(XML.messages("<a>\n<b></c></a>"), ["2:6: `</c>` does not match `<b>`"]);
    assert_eq!(XML.messages("<a><b/>"), ["1:8: the text ends before `<a>` is closed"]);
    assert_eq!(XML.messages("<a x='1' y='2' x='3'/>"), ["1:16: the attribute `x` is repeated"]);
    assert_eq!(XML.messages("<a>x]]></a>"), ["1:5: `]]>` cannot be in text; write `]]&gt;`"]);
    assert_eq!(XML.messages("<a>x &nbsp;</a>"), ["1:7: the entity `nbsp` is not declared"]);
}

#[test]
fn shows_the_other_place() {
    let labels =
        |text| XML.errors(text)[0].labels().iter().map(|it| it.to_string()).collect::<Vec<_>>();
    assert_eq!(labels("<a>\n <b>\n<c/></a>"), ["2:2: opened here"]);
    assert_eq!(labels("<a>\n <b><c></c>"), ["2:2: opened here"]);
    assert_eq!(labels("<a x='1'><b y='1' x='2' x='3'/></a>"), ["1:19: first defined here"]);
}

#[test]
fn checks_entities_where_they_are_used() {
    let (in_content, in_attribute) = ("<a>&e;</a>", "<a b='&e;'/>");
    let cases = [
        ("<!ENTITY e '&f;'>", in_content, "`f` is not declared"),
        ("<!ENTITY e '&f;'><!ENTITY f '<b>&e;</b>'>", in_content, "`e` refers to itself"),
        ("<!ENTITY e '&f;'><!ENTITY f '&#60;b/>'>", in_attribute, "`f` puts a `<` in an attribute"),
        ("<!ENTITY e '<b c=\"&f;\"/>'><!ENTITY f '<b/>'>", in_content, "`f` puts a `<`"),
        ("<!ENTITY e '<b>'>", in_content, "ends before `<b>` is closed"),
        ("<!ENTITY e '</a><a>'>", in_content, "`e` is not well-formed content"),
        ("<!ENTITY e '&#38;'>", in_attribute, "`e` is not well-formed in an attribute"),
        ("<!ENTITY e SYSTEM 's'>", in_attribute, "`e` is external"),
        ("<!ENTITY e SYSTEM 's' NDATA n>", in_content, "`e` is unparsed"),
    ];
    for (subset, root, fault) in cases {
        assert_eq!(XML.errors(with_subset(subset, "<a/>")), [], "{subset}");
        let message = complaint(&with_subset(subset, root));
        assert!(message.contains(fault), "{subset}: {message}");
    }
    let harmless = "<!ENTITY e '&f;&f;&#38;#60;'><!ENTITY f ''><!ENTITY f '<'>";
    assert_eq!(XML.errors(with_subset(harmless, "<a b='&e;'>&e;</a>")), []);
}

#[test]
fn never_expands_entities() {
    let tower = |levels: usize, copies: usize| {
        let mut subset = "<!ENTITY e0 'laugh'>".to_owned();
        for level in 1..=levels {
            let text = format!("&e{};", level - 1).repeat(copies);
            write!(subset, "<!ENTITY e{level} '{text}'>").unwrap();
        }
        with_subset(&subset, &format!("<a>&e{levels};</a>"))
    };
    assert_eq!(complaint(&tower(5, 10)), "");
    assert_eq!(complaint(&tower(20_000, 1)), "");
    assert_eq!(
        complaint(&tower(90, 10)),
        "with `&e90;`, entities make the document over 100 times as long"
    );
}

#[test]
fn honours_the_declared_encoding() {
    let document = |label: &str, body: &[u8]| {
        [format!("<?xml version='1.0' encoding='{label}'?>\n<a>").as_bytes(), body, b"</a>"]
            .concat()
    };
    let readable: [(_, &[u8], _); 6] = [
        ("ISO-8859-1", b"\xE9\x80\x81", "é\u{80}\u{81}"),
        ("windows-1252", b"\xE9\x80", "é€"),
        ("KOI8-R", b"\xC4\xC1", "да"),
        ("MacCyrillic", b"\xE4\xE0", "да"),
        ("IBM855", b"\xA6\xA0", "да"),
        ("utf-8", b"\xC3\xA9", "é"),
    ];
    for (label, bytes, text) in readable {
        assert!(XML.tree(document(label, bytes)).ends_with(&format!("Text {text:?}\n")), "{label}");
    }
    let fault = |bytes| encoding::decode("", bytes).unwrap_err().message;
    assert_eq!(fault(document("US-ASCII", b"\xE9")), "at byte 45, 0xE9 is not valid US-ASCII");
    assert_eq!(fault(document("cp1252", b"\x81")), "at byte 43, 0x81 is not valid cp1252");
    assert_eq!(
        fault(document("EUC-JP", b"\xFF")),
        "the multi-byte encoding `EUC-JP` is not read; save the text as UTF-8"
    );
    assert_eq!(fault(document("runes", b"")), "the encoding `runes` is not known");
    assert_eq!(fault(document("UTF-16", b"")), "the text declares `UTF-16`, but is not in it");

    let widened =
        |label| document(label, b"").into_iter().flat_map(|byte| [byte, 0]).collect::<Vec<_>>();
    assert_eq!(XML.errors(widened("UTF-16")), []);
    assert_eq!(fault(widened("UTF-8")), "the text is in UTF-16LE, but declares `UTF-8`");
}

#[test]
fn takes_many_attributes() {
    let attributes: String = (0..100_000).map(|n| format!(" a{n}=''")).collect();
    assert_eq!(XML.counts(format!("<a{attributes}/>"))["Attribute"], 100_000);
    assert_eq!(complaint(&format!("<a{attributes} a7=''/>")), "the attribute `a7` is repeated");
}

#[test]
fn takes_many_elements() {
    let text = format!("<a>{}</a>", "<b/>".repeat(299_999));
    XML.assert_takes_long_input(&text, ("Element", 300_000), "x");
}

#[test]
fn meets_the_common_rules() {
    XML.assert_reads_any_saved_form();
    XML.assert_limits_nesting(|depth| "<a>".repeat(depth) + &"</a>".repeat(depth));
    XML.assert_limits_nesting(|depth| {
        with_subset(&format!("<!ELEMENT a {}b{}>", "(".repeat(depth), ")".repeat(depth)), "<a/>")
    });
    XML.assert_survives_mutations(250);
}
