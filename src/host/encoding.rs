//! From bytes to text. UTF-8 and UTF-16 are read. Any other encoding could only be guessed, so it is named and refused.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How many bytes are enough to tell an encoding by.
pub const SAMPLE: usize = 1 << 12;
/// How many characters are quoted on each side of one that cannot be read.
const CONTEXT: usize = 20;

/// The encoding of a text that starts with these bytes, if it is one that is read.
pub fn encoding_of(start: &[u8]) -> Result<&'static Encoding, String> {
    let start = &start[..start.len().min(SAMPLE)];
    if let [0xff, 0xfe, 0, 0, ..]
    | [0, 0, 0xfe, 0xff, ..]
    | [1..0x80, 0, 0, 0, _, _, 0, 0, ..]
    | [0, 0, 0, 1..0x80, 0, 0, ..] = start
    {
        return Err("it looks like UTF-32; save it as UTF-8".to_owned());
    }
    if let Some((marked, _)) = Encoding::for_bom(start) {
        return Ok(marked);
    }
    // Brackets, spaces and line ends are ASCII in any script, and in UTF-16 one byte of each is zero.
    let is_punctuation = |byte: &u8| b"()[]; \n".contains(byte);
    let evidence = |order: fn([u8; 2]) -> u16| {
        let units = start.as_chunks().0.iter().filter_map(|&unit| u8::try_from(order(unit)).ok());
        let ascii = units.filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        (ascii.clone().filter(is_punctuation).count(), ascii.count())
    };
    let (little, big) = (evidence(u16::from_le_bytes), evidence(u16::from_be_bytes));
    let enough = (start.len() / 64).max(start.iter().copied().filter(is_punctuation).count() / 2);
    let controls = start.iter().filter(|byte| matches!(byte, 0..0x07 | 0x0e..0x1a)).count();
    if little.max(big).1 > enough && start.len().is_multiple_of(2) && !start.as_chunks().0.contains(&[0, 0]) {
        Ok(if little >= big { UTF_16LE } else { UTF_16BE })
    } else if controls > 4.max(start.len() / 20) {
        Err("it is not text; save it as plain text, in UTF-8".to_owned())
    } else {
        Ok(UTF_8)
    }
}

/// An error is a reason, and a line for each note on it. The bytes start at line `first_line` of what they were read from.
pub fn decode(bytes: &[u8], encoding: &'static Encoding, first_line: usize) -> Result<String, String> {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    if let (DecoderResult::InputEmpty, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        return Ok(text);
    }
    let before = text.rsplit(['\n', '\r']).next().unwrap_or("");
    let line = first_line + text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
    let place = format!("line {line}, column {} is not {} text", before.chars().count() + 1, encoding.name());
    if encoding != UTF_8 {
        return Err(format!("{place}; it is damaged or cut short there"));
    }
    let start = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 } + text.len();
    let rest = &bytes[start..bytes.len().min(start + 16 * SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start - before.len().min(CONTEXT)..start], false);
    detector.feed(rest, start + rest.len() == bytes.len());
    let likely = detector.guess(None, Utf8Detection::Deny);
    let (after, _) = likely.decode_without_bom_handling(rest);
    let before = before.chars().skip(before.chars().count().saturating_sub(CONTEXT));
    let after = after.chars().take_while(|character| !matches!(character, '\n' | '\r')).take(CONTEXT);
    let excerpt: String = before.chain(after).filter(|character| !character.is_control()).collect();
    let name = likely.name();
    Err(format!(
        "{place}\nit looks like {name}, in which it reads: {}\nsave it as UTF-8, or convert it with `iconv -f {name} -t UTF-8`",
        excerpt.trim()
    ))
}
