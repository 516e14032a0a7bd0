#!/usr/bin/env python3
"""Compares the verdicts of the xml example with those of Python's expat.

    cargo build --release --example xml
    python3 examples/xml/compare_with_expat.py target/release/examples/xml /usr /etc

It tries the XML and SVG files under the directories, mutations of them, generated documents full of
entities, and mutations of those. Each disagreement is printed, and makes the exit status 1.

Expat knows the fourth edition of XML 1.0, so `verdict` adds to it what the fifth asks.
"""

import argparse
import codecs
import pyexpat
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

BATCH = 1000
LARGEST_TO_MUTATE = 20_000

PIECES = [
    *(bytes([byte]) for byte in b"<>&;%#\"'=/?!-[]()|,*+:. \t\r\nx1\0\x0c\x7f\x81\xe9\xff"),
    *(text.encode() for text in "é·×\u0301\u0132\u203f\u2028日\ufeff\ufffe🍂"),
    *b"]]> <![CDATA[ <!-- --> -- <?p ?> <?xml <b> </b> <b/> &e0; &e1; &lt; %p; &#0; &#60; &#38; &#xD800;".split(),
    b' a="1"', b' standalone="yes"', b"<!DOCTYPE a>", b" NDATA n", b"#PCDATA",
]

ENCODINGS = "UTF-8 utf-8 US-ASCII ISO-8859-1 ISO-8859-15 windows-1252 windows-1251 KOI8-R UTF-16 UTF-16LE".split()

ENTITY_TEXT = [
    *"text é &e0; &e1; &e2; &e3; &e1; &e2; &e3; &lt; &#60; &#38;#60; &#38;e1; &#38; &#34; &#37; ]]> <b/> <b> </b>".split(),
    "<b c='&e2;'>&e3;</b>", "<!--&e0;-->", "<![CDATA[&e0;]]>", "<?p &e0;?>", "<b c='' c=''/>",
]

MARKUP = [
    "%p;", '<!ENTITY % p "&#60;!-- -->">', "<!ENTITY % q SYSTEM 'q'>", "<!-- c -->", "<?p d?>",
    "<!ELEMENT a (#PCDATA | b)*>", "<!ELEMENT b ((c, d?)+ | e*)>", "<!ELEMENT c EMPTY>", "<!ELEMENT d (#PCDATA)>",
    "<!ATTLIST a b CDATA '&e1;' c (x | 1) #IMPLIED>", '<!ATTLIST b n NOTATION (n) #FIXED "n" i ID #REQUIRED>',
    "<!NOTATION n PUBLIC 'p'>", "<!NOTATION m PUBLIC 'p' 's'>", "<!ENTITY lt '&#38;#60;'>",
]

NAME_START = re.compile(
    "[\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef"
    "\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff]"
)
NAME_PART = re.compile("[\xb7\u0300-\u036f\u203f\u2040]")


def expat(document):
    """Its error or None, and the declared version and encoding."""
    parser, declared = pyexpat.ParserCreate(), ["1.0", None]

    def note(version, encoding, _standalone):
        declared[:] = version, encoding

    parser.XmlDeclHandler = note
    try:
        parser.Parse(document, True)
    except (pyexpat.ExpatError, LookupError, ValueError) as error:
        return str(error), *declared
    return None, *declared


def with_older_names(document, encoding):
    """The document, with each character of names swapped for one of its kind that expat knows."""
    is_big_endian = document.startswith((codecs.BOM_BE, b"\0"))
    is_wide = is_big_endian or document.startswith(codecs.BOM_LE) or document[1:2] == b"\0"
    if is_wide:
        encoding = "utf-16-be" if is_big_endian else "utf-16-le"
    text = document.decode(encoding or "utf-8").removeprefix("\ufeff")
    for kind, first, count in (NAME_START, 0x4E00, 20_000), (NAME_PART, 0x300, 70):
        found = sorted(set(kind.findall(text)))
        text = text.translate({ord(it): first + index % count for index, it in enumerate(found)})
    # A code page cannot hold the new characters. Given a string, expat ignores the declared one.
    return ("\ufeff" + text).encode(encoding) if is_wide else "\ufeff" + text


def verdict(document):
    """What is wrong with the document, or None."""
    error, version, encoding = expat(document)
    if error and error.startswith(("not well-formed", "syntax error")):
        try:
            error = expat(with_older_names(document, encoding))[0]
        except (UnicodeError, LookupError):
            pass
    if error:
        return error
    if not re.fullmatch(r"1\.[0-9]+", version):
        return "the version is not 1.x"
    if document.startswith(codecs.BOM_UTF8) and codecs.lookup(encoding or "utf-8").name != "utf-8":
        return "the encoding is not that of the byte-order mark"


def mutate(rng, document):
    document = bytearray(document)
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        at, start = rng.randint(0, len(document)), rng.randint(0, len(document))
        piece = rng.choice([b"", rng.choice(PIECES), rng.choice(PIECES), document[start:start + rng.randint(1, 20)]])
        document[at:at + rng.choice([0, 0, 1, 1, 4])] = piece
    return bytes(document)


def generate(rng):
    def entity(number):
        internal = '"' + "".join(rng.choices(ENTITY_TEXT, k=rng.randint(0, 2))) + '"'
        definition = rng.choices([internal, "SYSTEM 's'", "PUBLIC 'p' 's' NDATA n"], [12, 1, 1])[0]
        return f"<!ENTITY e{number} {definition}>"

    subset = [entity(number) for number in rng.sample([0, 1, 2, 3, 1], 4)] + rng.sample(MARKUP, 3)
    rng.shuffle(subset)
    encoding = rng.choice(ENCODINGS)
    standalone = rng.choice(["", "", " standalone='yes'", " standalone='no'"])
    external = rng.choice(["", "", " SYSTEM 's'", ' PUBLIC "-//p" "s"'])
    root = rng.choice(["<a/>", "<a>&e0;</a>", "<a b='&e0;'/>", '<a b="&e1;">&e2;<b>&e1;</b></a>'])
    text = f"<?xml version='1.0' encoding='{encoding}'{standalone}?><!DOCTYPE a{external} [{' '.join(subset)}]>{root}"
    mark = codecs.BOM_UTF8 if rng.random() < 0.05 else b""
    return mark + text.encode(encoding if rng.random() < 0.95 else rng.choice(ENCODINGS), "replace")


def compare(program, title, documents):
    """Returns the number of disagreements."""
    accepted = disagreements = 0
    for start in range(0, len(documents), BATCH):
        batch = documents[start:start + BATCH]
        with tempfile.TemporaryDirectory() as directory:
            paths = [Path(directory, str(index)) for index in range(len(batch))]
            for path, document in zip(paths, batch):
                path.write_bytes(document)
            lines = subprocess.run([program, "--check", *paths], stdout=subprocess.PIPE).stdout.splitlines()
        for document, line in zip(batch, lines, strict=True):
            error = verdict(document)
            accepted += error is None
            if line.startswith(b"ok ") != (error is None):
                disagreements += 1
                print(f"expat: {error or 'ok'}; xml: {line.decode()}\n  {document[:600]!r}")
    print(f"{title}: {len(documents)} documents, {accepted} well-formed, {disagreements} disagreements")
    return disagreements


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", help="the built xml example")
    parser.add_argument("directories", nargs="+", type=Path)
    parser.add_argument("--count", type=int, default=20_000, help="documents in each made-up set")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    found = (path for root in arguments.directories for kind in ("*.xml", "*.svg") for path in root.rglob(kind))
    files = [path.read_bytes() for path in sorted(found) if path.is_file() and not path.is_symlink()]
    small = [document for document in files if len(document) <= LARGEST_TO_MUTATE]
    if not small:
        parser.error("the directories have no XML or SVG files to mutate")
    rng, rounds = random.Random(arguments.seed), range(arguments.count)
    sets = {
        "files": files,
        "mutated files": [mutate(rng, rng.choice(small)) for _ in rounds],
        "generated": [generate(rng) for _ in rounds],
        "mutated generated": [mutate(rng, generate(rng)) for _ in rounds],
    }
    print(pyexpat.EXPAT_VERSION)
    sys.exit(1 if sum(compare(arguments.program, *item) for item in sets.items()) else 0)


if __name__ == "__main__":
    main()
