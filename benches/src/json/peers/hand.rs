//! Safe recursive descent over bytes: no SIMD, no backtracking, no depth limit.
use crate::json::Json;

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    let mut p = Parser { src, pos: 0 };
    p.ws();
    let value = p.value();
    p.ws();
    match value {
        Some(v) if p.pos == src.len() => Ok(v),
        _ => Err(format!("syntax error at byte {}", p.pos)),
    }
}

/// Bytes that stand for themselves inside a string.
static PLAIN: [bool; 256] = {
    let mut t = [false; 256];
    let mut i = 0x20;
    while i < 256 {
        t[i] = i != b'"' as usize && i != b'\\' as usize;
        i += 1;
    }
    t
};

struct Parser<'a> {
    src: &'a str,
    pos: usize,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        self.src.as_bytes().get(self.pos).copied()
    }
    #[inline(always)]
    fn eat(&mut self, b: u8) -> bool {
        let hit = self.peek() == Some(b);
        if hit {
            self.pos += 1;
        }
        hit
    }
    #[inline(always)]
    fn skip(&mut self, f: impl Fn(u8) -> bool) -> usize {
        let (bytes, start) = (self.src.as_bytes(), self.pos);
        let mut i = start;
        while i < bytes.len() && f(bytes[i]) {
            i += 1;
        }
        self.pos = i;
        i - start
    }
    #[inline(always)]
    fn ws(&mut self) {
        self.skip(|b| matches!(b, b' ' | b'\t' | b'\n' | b'\r'));
    }
    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        (self.skip(|b| b.is_ascii_digit()) > 0).then_some(())
    }
    #[inline(always)]
    fn word(&mut self, w: &[u8]) -> Option<()> {
        self.src.as_bytes()[self.pos..].starts_with(w).then(|| self.pos += w.len())
    }
    #[inline(always)]
    fn value(&mut self) -> Option<Json<'a>> {
        match self.peek()? {
            b'"' => self.string().map(Json::Str),
            b'-' | b'0'..=b'9' => self.number().map(Json::Num),
            b'[' => self.array().map(Json::Arr),
            b'{' => self.object().map(Json::Obj),
            b't' => self.word(b"true").map(|()| Json::Bool(true)),
            b'f' => self.word(b"false").map(|()| Json::Bool(false)),
            b'n' => self.word(b"null").map(|()| Json::Null),
            _ => None,
        }
    }
    #[inline(always)]
    fn number(&mut self) -> Option<f64> {
        let start = self.pos;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        self.src[start..self.pos].parse().ok()
    }
    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        self.eat(b'"').then_some(())?;
        let start = self.pos;
        loop {
            self.skip(|b| PLAIN[b as usize]);
            match self.src.as_bytes()[self.pos..] {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => {
                    self.pos += 2
                }
                [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => {
                    self.pos += 6
                }
                _ => return None,
            }
        }
        self.pos += 1;
        Some(&self.src[start..self.pos - 1])
    }
    fn array(&mut self) -> Option<Vec<Json<'a>>> {
        self.pos += 1;
        self.ws();
        let mut items = Vec::new();
        if self.eat(b']') {
            return Some(items);
        }
        loop {
            items.push(self.value()?);
            self.ws();
            if !self.eat(b',') {
                return self.eat(b']').then_some(items);
            }
            self.ws();
        }
    }
    fn object(&mut self) -> Option<Vec<(&'a str, Json<'a>)>> {
        self.pos += 1;
        self.ws();
        let mut members = Vec::new();
        if self.eat(b'}') {
            return Some(members);
        }
        loop {
            let key = self.string()?;
            self.ws();
            self.eat(b':').then_some(())?;
            self.ws();
            members.push((key, self.value()?));
            self.ws();
            if !self.eat(b',') {
                return self.eat(b'}').then_some(members);
            }
            self.ws();
        }
    }
}
