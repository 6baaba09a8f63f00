//! JSON's grammar (RFC 8259). Nothing here is generic, so a component has one copy.

use alloc::borrow::Cow;
use alloc::string::String;

use super::fast;
use super::notes::Notes;
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;
use crate::decode::limits::MAX_DEPTH;
use crate::decode::secrecy::Secrecy;
use crate::lean::{append, concat, piece};

pub(super) const TOO_DEEP: &str = "it is nested deeper than the limit of 128 levels";

pub(in crate::decode) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    depth: usize,
    /// In a value that no field reads, half of a surrogate pair does no harm.
    skipping: bool,
    /// The first syntax error. It holds even if a type has tolerated it and gone on.
    pub(super) broken: Option<(&'static str, usize)>,
    pub(super) notes: Notes,
}

pub(super) enum Number<'a> {
    Unsigned(u64),
    Negative(i64),
    /// Left as text: only a type that wants floats should carry the code that reads them.
    Other(&'a str),
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0, depth: 0, skipping: false, broken: None, notes: Notes::default() }
    }

    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.byte() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// The first byte of the next token, or 0 at the end.
    #[inline(never)]
    pub(super) fn peek(&mut self) -> u8 {
        self.at = fast::token(self.text, self.at);
        self.byte().unwrap_or(0)
    }

    #[cold]
    #[inline(never)]
    fn fault(&mut self, what: &'static str) -> Fault {
        let (what, at) = *self.broken.get_or_insert((what, self.at));
        Kind::Syntax(what, at).into()
    }

    #[inline(never)]
    pub(super) fn end(&mut self) -> Result<(), Fault> {
        self.peek();
        if self.byte().is_some() || self.broken.is_some() {
            return Err(self.fault("more text follows the value"));
        }
        Ok(())
    }

    /// Reads `true`, `false` or `null`.
    #[inline(never)]
    pub(super) fn word(&mut self, word: &str) -> Result<(), Fault> {
        if piece(self.text, self.at, self.at + word.len()) != word {
            return Err(self.fault("expected a value"));
        }
        self.at += word.len();
        Ok(())
    }

    #[inline(never)]
    pub(super) fn number(&mut self) -> Result<Number<'a>, Fault> {
        let start = self.at;
        let negative = self.eat(b'-');
        let mut whole = if self.eat(b'0') { Some(0) } else { self.digits()? };
        if let Some(b'0'..=b'9') = self.byte() {
            return Err(self.fault("a number cannot start with 0"));
        }
        if self.eat(b'.') {
            whole = self.digits().map(|_| None)?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _signed = self.eat(b'+') || self.eat(b'-');
            whole = self.digits().map(|_| None)?;
        }
        Ok(match whole {
            Some(number) if !negative => Number::Unsigned(number),
            // `-0` is a float, and keeps its sign.
            Some(size @ 1..=0x8000_0000_0000_0000) => {
                Number::Negative(size.cast_signed().wrapping_neg())
            }
            _ => Number::Other(piece(self.text, start, self.at)),
        })
    }

    /// One or more digits, and their value if it fits.
    fn digits(&mut self) -> Result<Option<u64>, Fault> {
        let (start, mut value) = (self.at, Some(0_u64));
        while let Some(digit @ b'0'..=b'9') = self.byte() {
            let fits = value.filter(|value| *value <= u64::MAX / 10);
            value = fits.and_then(|value| (value * 10).checked_add((digit - b'0').into()));
            self.at += 1;
        }
        if self.at == start { Err(self.fault("expected a digit")) } else { Ok(value) }
    }

    /// Reads from an opening quote.
    #[inline(never)]
    pub(super) fn string(&mut self) -> Result<Cow<'a, str>, Fault> {
        self.at += 1;
        let run = self.plain_run();
        if self.eat(b'"') { Ok(run.into()) } else { self.escaped(run).map(Cow::Owned) }
    }

    /// Up to the next quote, backslash or control character.
    fn plain_run(&mut self) -> &'a str {
        let start = self.at;
        self.at = fast::plain_end(self.text, start);
        piece(self.text, start, self.at)
    }

    #[inline(never)]
    fn escaped(&mut self, start: &str) -> Result<String, Fault> {
        let mut text = concat(&[start]);
        while !self.eat(b'"') {
            if !self.eat(b'\\') {
                return Err(self.fault("a line break or tab in a string must be escaped"));
            }
            text.push(self.escape()?);
            append(&mut text, &[self.plain_run()]);
        }
        Ok(text)
    }

    /// Reads from after a backslash.
    fn escape(&mut self) -> Result<char, Fault> {
        let character = match self.byte() {
            Some(byte @ (b'"' | b'\\' | b'/')) => byte.into(),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            Some(b'u') => return self.code_point(),
            _ => return Err(self.fault("an unknown escape (a backslash itself is written \\\\)")),
        };
        self.at += 1;
        Ok(character)
    }

    fn code_point(&mut self) -> Result<char, Fault> {
        let mut code = self.code_unit()?;
        if matches!(code, 0xD800..0xDC00) && piece(self.text, self.at, self.at + 2) == "\\u" {
            self.at += 1;
            if let low @ 0xDC00..0xE000 = self.code_unit()? {
                code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
            }
        }
        let character = char::from_u32(code).or(self.skipping.then_some('?'));
        character.ok_or_else(|| self.fault("an escape is half of a surrogate pair"))
    }

    /// Reads a `u` and four hex digits.
    #[inline(never)]
    fn code_unit(&mut self) -> Result<u32, Fault> {
        let (mut code, end) = (0, self.at + 5);
        self.at += 1;
        while self.at < end {
            let digit = self.byte().and_then(|byte| char::from(byte).to_digit(16));
            code = 16 * code + digit.ok_or_else(|| self.fault("expected a hex digit"))?;
            self.at += 1;
        }
        Ok(code)
    }

    /// Reads an opening bracket or brace.
    pub(super) fn open(&mut self) -> Result<(), Fault> {
        if self.depth == MAX_DEPTH {
            const { assert!(MAX_DEPTH == 128) };
            return Err(self.fault(TOO_DEEP));
        }
        self.depth += 1;
        self.at += 1;
        Ok(())
    }

    /// Whether another item comes before `close`. Its comma is read, and `close` is not.
    #[inline(never)]
    pub(super) fn has_next(&mut self, first: bool, close: u8) -> Result<bool, Fault> {
        if self.peek() == close {
            Ok(false)
        } else if first {
            Ok(true)
        } else if !self.eat(b',') {
            Err(self.fault(if close == b']' {
                "expected `,` or `]`"
            } else {
                "expected `,` or `}`"
            }))
        } else if self.peek() == close {
            Err(self.fault("a trailing comma"))
        } else {
            Ok(true)
        }
    }

    /// Reads `close`, where the type has taken all the items that it wants.
    #[inline(never)]
    pub(super) fn close(&mut self, first: bool, close: u8) -> Result<(), Fault> {
        let at = self.at;
        if self.byte() != Some(close) && self.has_next(first, close)? {
            self.at = at;
            self.skip_rest(first, close)?;
            return Err(Kind::Invalid(concat(&["has too many items"])).into());
        }
        self.depth -= 1;
        self.at += 1;
        Ok(())
    }

    /// Reads the name and the colon of an object's next member, if there is one.
    #[inline(never)]
    pub(super) fn next_name(
        &mut self,
        first: bool,
        name: &mut Cow<'a, str>,
    ) -> Result<bool, Fault> {
        if !self.has_next(first, b'}')? {
            return Ok(false);
        }
        if self.byte() != Some(b'"') {
            return Err(self.fault("expected a name in double quotes"));
        }
        *name = self.string()?;
        self.peek();
        if self.eat(b':') { Ok(true) } else { Err(self.fault("expected `:`")) }
    }

    /// Checks the next value, and gives its text.
    #[inline(never)]
    pub(super) fn skip(&mut self) -> Result<&'a str, Fault> {
        let first = self.peek();
        let (start, outer) = (self.at, core::mem::replace(&mut self.skipping, true));
        match first {
            b'"' => drop(self.string()?),
            b'-' | b'0'..=b'9' => _ = self.number()?,
            b'[' => self.skip_items(b']')?,
            b'{' => self.skip_items(b'}')?,
            b't' => self.word("true")?,
            b'f' => self.word("false")?,
            _ => self.word("null")?,
        }
        self.skipping = outer;
        Ok(piece(self.text, start, self.at))
    }

    /// Shows `secrecy` the strings and numbers in the next value, without the members' names.
    pub(super) fn hide_scalars(&mut self, secrecy: &mut Secrecy<'_>) -> Option<()> {
        let mut depth = 0;
        self.skipping = true;
        loop {
            let value = match self.peek() {
                b'"' => self.string().ok()?,
                byte @ (b'[' | b'{' | b']' | b'}' | b',' | b':') => {
                    depth += i32::from(matches!(byte, b'[' | b'{'));
                    depth -= i32::from(matches!(byte, b']' | b'}'));
                    self.at += 1;
                    (depth > 0).then_some(())?;
                    continue;
                }
                _ => self.skip().ok()?.into(),
            };
            let is_name = self.peek() == b':';
            ((is_name || secrecy.hide(value.as_bytes())) && depth > 0).then_some(())?;
        }
    }

    fn skip_items(&mut self, close: u8) -> Result<(), Fault> {
        self.open()?;
        self.skip_rest(true, close)
    }

    /// Checks what is left of a list or an object, and reads `close`.
    #[inline(never)]
    pub(super) fn skip_rest(&mut self, mut first: bool, close: u8) -> Result<(), Fault> {
        while match close {
            b'}' => self.next_name(first, &mut "".into())?,
            _ => self.has_next(first, close)?,
        } {
            self.skip()?;
            first = false;
        }
        self.close(first, close)
    }
}
