//! Numbers: their one representation each, and their spelling in both directions.

use std::borrow::Cow;
use std::rc::Rc;

use num_bigint::BigInt;
use num_complex::Complex;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Term;

/// Why a text gives no number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NotNumber {
    /// It is not spelled like one.
    Other,
    /// It is spelled like one but has no value, as `1/0` and `#e+inf.0`.
    Undefined,
    TooManyDigits,
}

impl Term {
    /// A quotient in lowest terms. The denominator must not be zero.
    pub fn fraction(numerator: BigInt, denominator: BigInt) -> Term {
        let common = gcd(&numerator, &denominator) * denominator.signum();
        Term::reduced_fraction(numerator / &common, denominator / common)
    }

    /// A quotient whose parts have no common factor, and whose denominator is positive.
    pub fn reduced_fraction(numerator: BigInt, denominator: BigInt) -> Term {
        if denominator.is_one() {
            return Term::integer(numerator);
        }
        Term::Ratio(Rc::new(BigRational::new_raw(numerator, denominator)))
    }

    /// The number with these real parts. It is inexact if either is, and real if the second is the exact zero.
    pub fn rectangular(re: Term, im: Term) -> Term {
        match (&re, &im) {
            (_, Term::Int(0)) => re,
            (Term::Float(_), _) | (_, Term::Float(_)) => {
                Term::inexact_complex(Complex::new(re.to_float(), im.to_float()))
            }
            _ => Term::Complex(Rc::new(Complex::new(re, im))),
        }
    }

    pub fn polar(magnitude: Term, angle: &Term) -> Term {
        if matches!(magnitude, Term::Int(0)) || matches!(angle, Term::Int(0)) {
            return magnitude;
        }
        Term::inexact_complex(Complex::from_polar(magnitude.to_float(), angle.to_float()))
    }

    pub fn inexact_complex(value: Complex<f64>) -> Term {
        Term::Complex(Rc::new(Complex::new(Term::float(value.re), Term::float(value.im))))
    }

    /// The nearest float to a real number, and NaN for anything else.
    #[inline]
    pub fn to_float(&self) -> f64 {
        match self {
            Term::Float(bits) => f64::from_bits(*bits),
            Term::Int(value) => *value as f64,
            Term::Big(value) => value.to_f64().unwrap_or(f64::NAN),
            Term::Ratio(value) => value.to_f64().unwrap_or(f64::NAN),
            _ => f64::NAN,
        }
    }
}

/// The library's binary method is quadratic in the larger number, so this divides while their sizes differ.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (small, large) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    let (mut large, mut small) = (Cow::Borrowed(large), Cow::Borrowed(small));
    while !small.is_zero() && large.bits() > small.bits() + 8 {
        let rest = &*large % &*small;
        (large, small) = (small, Cow::Owned(rest));
    }
    if small.is_zero() { large.abs() } else { small.gcd(&large) }
}

/// The number that the whole of `text` spells. `radix`, from 2 to 36, holds unless a prefix gives another.
pub fn parse(text: &str, radix: u32, max_digits: usize) -> Result<Term, NotNumber> {
    parse_with(text, radix, max_digits, false)
}

pub fn parse_with(text: &str, radix: u32, max_digits: usize, has_exact_decimals: bool) -> Result<Term, NotNumber> {
    // Most words of a program are names, and this settles them.
    if !text.starts_with(|c: char| matches!(c, '#' | '+' | '-' | '.') || c.is_digit(radix)) {
        return Err(NotNumber::Other);
    }
    let (mut text, mut given_radix, mut exact) = (text, None, None);
    while let [b'#', letter, ..] = text.as_bytes() {
        match (letter.to_ascii_lowercase(), given_radix, exact) {
            (b'b', None, _) => given_radix = Some(2),
            (b'o', None, _) => given_radix = Some(8),
            (b'd', None, _) => given_radix = Some(10),
            (b'x', None, _) => given_radix = Some(16),
            (b'e', _, None) => exact = Some(true),
            (b'i', _, None) => exact = Some(false),
            _ => return Err(NotNumber::Other),
        }
        text = &text[2..];
    }
    let radix = given_radix.unwrap_or(radix);
    let value = |real: Real| {
        let is_decimal = matches!(real.magnitude, Magnitude::Decimal { .. });
        real.value(radix, exact.or((has_exact_decimals && is_decimal).then_some(true)), max_digits)
    };
    if let Some(im) = imaginary(text, radix) {
        return Ok(Term::rectangular(Term::Int(0), value(im)?));
    }
    match scan(text, radix).ok_or(NotNumber::Other)? {
        (real, "") => value(real),
        (re, rest) if let Some(im) = imaginary(rest, radix) => Ok(Term::rectangular(value(re)?, value(im)?)),
        (magnitude, rest) => match rest.strip_prefix('@').and_then(|angle| scan(angle, radix)) {
            Some((angle, "")) => Ok(Term::polar(value(magnitude)?, &value(angle)?)),
            _ => Err(NotNumber::Other),
        },
    }
}

/// Whether the reader would take `name` for a number, even one that it then rejects.
pub fn looks_numeric(name: &str) -> bool {
    !matches!(parse(name, 10, 0), Err(NotNumber::Other))
}

struct Real<'t> {
    negative: bool,
    magnitude: Magnitude<'t>,
}

enum Magnitude<'t> {
    Integer(&'t str),
    Ratio(&'t str, &'t str),
    Decimal { whole: &'t str, fraction: &'t str, exponent: &'t str },
    NotFinite(f64),
}

/// The real number at the start of `text`, and what follows it.
fn scan(text: &str, radix: u32) -> Option<(Real<'_>, &str)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let real = |magnitude, rest| Some((Real { negative: text.starts_with('-'), magnitude }, rest));
    for (word, value) in [("inf.0", f64::INFINITY), ("nan.0", f64::NAN)] {
        if let Some((start, rest)) = unsigned.split_at_checked(word.len())
            && unsigned.len() < text.len()
            && start.eq_ignore_ascii_case(word)
        {
            return real(Magnitude::NotFinite(value), rest);
        }
    }
    let (whole, after_whole) = split_digits(unsigned, radix);
    if let Some(below) = after_whole.strip_prefix('/') {
        let (denominator, rest) = split_digits(below, radix);
        return real(Magnitude::Ratio(whole, denominator), rest)
            .filter(|_| !whole.is_empty() && !denominator.is_empty());
    }
    let (fraction, rest) = after_whole.strip_prefix('.').map_or(("", after_whole), |rest| split_digits(rest, radix));
    let (exponent, rest) = split_exponent(rest).filter(|_| radix == 10).unwrap_or(("0", rest));
    match (whole, fraction) {
        ("", "") => None,
        _ if rest.len() == after_whole.len() => real(Magnitude::Integer(whole), rest),
        _ => real(Magnitude::Decimal { whole, fraction, exponent }, rest),
    }
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()))
}

fn split_exponent(text: &str) -> Option<(&str, &str)> {
    let signed = text.strip_prefix(|marker: char| "esfdl".contains(marker.to_ascii_lowercase()))?;
    let (digits, rest) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed), 10);
    (!digits.is_empty()).then(|| signed.split_at(signed.len() - rest.len()))
}

/// The coefficient, if the whole of `text` is a signed imaginary part.
fn imaginary(text: &str, radix: u32) -> Option<Real<'_>> {
    match text.strip_suffix(['i', 'I']).filter(|_| text.starts_with(['+', '-']))? {
        sign @ ("+" | "-") => Some(Real { negative: sign == "-", magnitude: Magnitude::Integer("1") }),
        // From radix 19 up, `i` is a digit.
        coefficient => scan(coefficient, radix).filter(|(_, rest)| rest.is_empty() && radix < 19).map(|(real, _)| real),
    }
}

impl Real<'_> {
    fn value(&self, radix: u32, exact: Option<bool>, max_digits: usize) -> Result<Term, NotNumber> {
        let within = |digits: usize| if digits <= max_digits { Ok(()) } else { Err(NotNumber::TooManyDigits) };
        let natural = |digits: &str| {
            within(digits.len())?;
            BigInt::parse_bytes(digits.as_bytes(), radix).ok_or(NotNumber::Other)
        };
        let float = |magnitude: f64| Ok(Term::float(if self.negative { -magnitude } else { magnitude }));
        let (numerator, denominator) = match self.magnitude {
            Magnitude::NotFinite(_) if exact == Some(true) => return Err(NotNumber::Undefined),
            Magnitude::NotFinite(value) if value.is_nan() => return Ok(Term::float(value)),
            Magnitude::NotFinite(value) => return float(value),
            Magnitude::Integer(digits) => match i64::from_str_radix(digits, radix) {
                Ok(small) if exact != Some(false) => {
                    return within(digits.len()).map(|()| Term::Int(if self.negative { -small } else { small }));
                }
                _ => (natural(digits)?, BigInt::one()),
            },
            Magnitude::Ratio(above, below) => (natural(above)?, natural(below)?),
            Magnitude::Decimal { whole, fraction, exponent } if radix == 10 && exact != Some(true) => {
                return float(format!("{whole}.{fraction}e{exponent}").parse().map_err(|_| NotNumber::Other)?);
            }
            Magnitude::Decimal { whole, fraction, exponent } => {
                let digits = natural(&[whole, fraction].concat())?;
                let shift = exponent.parse::<i32>().ok().and_then(|up| up.checked_sub(fraction.len().try_into().ok()?));
                let shift = shift.ok_or(NotNumber::TooManyDigits)?;
                within(shift.unsigned_abs() as usize + if shift > 0 { whole.len() + fraction.len() } else { 0 })?;
                let scale = BigInt::from(radix).pow(shift.unsigned_abs());
                if shift < 0 { (digits, scale) } else { (digits * scale, BigInt::one()) }
            }
        };
        if denominator.is_zero() {
            return Err(NotNumber::Undefined);
        }
        if exact.unwrap_or(!matches!(self.magnitude, Magnitude::Decimal { .. })) {
            Ok(Term::fraction(if self.negative { -numerator } else { numerator }, denominator))
        } else {
            float(Term::fraction(numerator, denominator).to_float())
        }
    }
}

/// A number's digits in `radix`, from 2 to 36. A float has them only in ten and in the powers of two.
pub fn format(number: &Term, radix: u32) -> Option<String> {
    match number {
        Term::Int(value) if radix == 10 => Some(value.to_string()),
        Term::Int(value) => Some(BigInt::from(*value).to_str_radix(radix)),
        Term::Big(value) => Some(value.to_str_radix(radix)),
        Term::Ratio(value) => {
            Some(format!("{}/{}", value.numer().to_str_radix(radix), value.denom().to_str_radix(radix)))
        }
        Term::Float(bits) => format_float(f64::from_bits(*bits), radix),
        Term::Complex(value) => {
            let re = if matches!(value.re, Term::Int(0)) { String::new() } else { format(&value.re, radix)? };
            let im = format(&value.im, radix)?;
            let sign = if im.starts_with(['+', '-']) { "" } else { "+" };
            Some(format!(
                "{re}{sign}{}i",
                if matches!(value.im, Term::Int(1 | -1)) { im.trim_end_matches('1') } else { &im }
            ))
        }
        _ => None,
    }
}

fn format_float(value: f64, radix: u32) -> Option<String> {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    match value {
        f64::INFINITY => Some("+inf.0".into()),
        f64::NEG_INFINITY => Some("-inf.0".into()),
        _ if value.is_nan() => Some("+nan.0".into()),
        _ if radix == 10 => Some(format!("{sign}{}", shortest_decimal(value.abs())?)),
        _ if radix.is_power_of_two() => Some(format!("{sign}{}", positional(value.abs(), radix)?)),
        _ => None,
    }
}

/// The fewest digits that read back as `value`, with an exponent where that saves a run of zeros.
fn shortest_decimal(value: f64) -> Option<String> {
    let shortest = format!("{value:e}");
    let count = shortest.split_once('e')?.0.bytes().filter(u8::is_ascii_digit).count();
    // Of two spellings equally near, the library's shortest form takes the greater, and its rounding the even one.
    let rounded = format!("{value:.*e}", count - 1);
    let (mantissa, exponent) = if rounded.parse() == Ok(value) { &rounded } else { &shortest }.split_once('e')?;
    let exponent: i32 = exponent.parse().ok()?;
    let with_point = |digits: &str| format!("{digits}{}", if digits.contains('.') { "" } else { ".0" });
    let (digits, whole) = (mantissa.replace('.', ""), exponent.unsigned_abs() as usize + 1);
    Some(match exponent {
        -3..0 => format!("0.{}{digits}", "0".repeat(whole - 2)),
        0.. if whole < count => format!("{}.{}", &digits[..whole], &digits[whole..]),
        0.. if whole <= 7 || whole - count <= 3 => format!("{digits:0<whole$}.0"),
        _ => format!("{}e{exponent}", with_point(mantissa)),
    })
}

/// Scaling by a power of two is exact, so the digits are too, and they end.
fn positional(value: f64, radix: u32) -> Option<String> {
    let mut text = BigRational::from_float(value.trunc())?.numer().to_str_radix(radix) + ".";
    let mut rest = value.fract();
    loop {
        rest *= f64::from(radix);
        text.push(char::from_digit(rest as u32, radix)?);
        rest = rest.fract();
        if rest == 0.0 {
            return Some(text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn respelled(text: &str) -> Result<String, NotNumber> {
        parse(text, 10, 100).map(|number| number.to_string())
    }

    #[test]
    fn numbers_are_read_and_written() {
        let cases = "+5=5 -9223372036854775808=-9223372036854775808 6/4=3/2 -4/2=-2 0/5=0 #xFf=255 #b-101/11=-5/3 \
            #e1.25=5/4 #e1e3=1000 #e-.5e-1=-1/20 #i1/4=0.25 #i-0=-0.0 #x#e1e2=482 #i#o17=15.0 1.=1.0 .5=0.5 \
            1e21=1.0e21 1e6=1000000.0 1e7=1.0e7 12345678e3=12345678000.0 123456e4=1.23456e9 .001=0.001 .0001=1.0e-4 \
            5e-324=5.0e-324 1e99999999999999999999=+inf.0 -INF.0=-inf.0 -nan.0=+nan.0 \
            1.E2=100.0 1d2=100.0 1+2i=1+2i -I=-i 0+1i=+i 1+0i=1 1/2-.5i=0.5-0.5i #x1+ai=1+10i 2@0=2 \
            +inf.0i=0.0+inf.0i #e1.5+2.i=3/2+2i 682885205999577.25=682885205999577.2";
        for (text, expected) in cases.split(' ').filter_map(|case| case.split_once('=')) {
            assert_eq!(respelled(text).as_deref(), Ok(expected), "{text}");
        }
    }

    #[test]
    fn what_is_no_number_is_told_apart() {
        let cases = [
            ("+ - . ... 1+ -> 1e e1 1/ /2 1/2/3 1.5/2 inf.0 +inf 1_0 #x #x#x1 #b2 #λ 1i +in +λλλ", NotNumber::Other),
            ("1+2 1+i2 i 1@ @1 1@+i +i+i", NotNumber::Other),
            ("1/0 #e+inf.0", NotNumber::Undefined),
            ("#e1e100 #e1e-101 #e1e99999999999999999999 #e.1e-2147483648", NotNumber::TooManyDigits),
        ];
        for (texts, why) in cases {
            texts.split(' ').for_each(|text| assert_eq!(respelled(text), Err(why), "{text}"));
        }
    }

    #[test]
    fn floats_survive_being_written() {
        let mut random = fastrand::Rng::with_seed(1);
        for value in (0..300).map(|_| f64::from_bits(random.u64(..))).filter(|value| !value.is_nan()) {
            for radix in [2, 10, 16] {
                let text = format(&Term::float(value), radix).unwrap();
                assert!(parse(&text, radix, 2000).unwrap().same(&Term::float(value)), "{text}");
            }
        }
    }
}
