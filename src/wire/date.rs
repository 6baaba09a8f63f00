//! HTTP dates. The `httpdate` crate needs std.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// The last second of the year 9999: the format has four digits for the year.
pub(crate) const LATEST: u64 = 253_402_300_799;

/// The first day of 1970 was a Thursday.
const WEEKDAYS: [&str; 7] = ["Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"];
const LONG_WEEKDAYS: [&str; 7] =
    ["Thursday", "Friday", "Saturday", "Sunday", "Monday", "Tuesday", "Wednesday"];
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// Seconds since 1970 as `Sun, 06 Nov 1994 08:49:37 GMT`.
pub(crate) fn format(seconds: u64) -> String {
    let seconds = seconds.min(LATEST);
    let (mut day, time) = (seconds / 86_400, seconds % 86_400);
    let weekday = WEEKDAYS[(day % 7) as usize];
    let (mut year, mut month) = (1970_u32, 0);
    loop {
        let length = month_lengths(year)[month].into();
        if day < length {
            break;
        }
        day -= length;
        month = (month + 1) % 12;
        year += u32::from(month == 0);
    }
    let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
    format!(
        "{weekday}, {:02} {} {year} {hour:02}:{minute:02}:{second:02} GMT",
        day + 1,
        MONTHS[month]
    )
}

/// The seconds since 1970 of a date in any of the three formats of RFC 9110. An earlier date gives 0.
///
/// ```text
/// Sun, 06 Nov 1994 08:49:37 GMT
/// Sunday, 06-Nov-94 08:49:37 GMT
/// Sun Nov  6 08:49:37 1994
/// ```
pub(crate) fn parse(text: &str) -> Option<u64> {
    let is_among = |name: &str, names: [&str; 7]| names.contains(&name).then_some(());
    let words: Vec<&str> = text.split_ascii_whitespace().take(7).collect();
    let (day, month, year, time) = match words[..] {
        [weekday, day, month, year, time, "GMT"] => {
            is_among(weekday.strip_suffix(',')?, WEEKDAYS)?;
            (day, month, number(year, 4..=4)?, time)
        }
        [weekday, date, time, "GMT"] => {
            is_among(weekday.strip_suffix(',')?, LONG_WEEKDAYS)?;
            let [day, month, year] = three(date, '-')?;
            // Two digits stand for a year from 1969 to 2068, as in POSIX and in Go.
            let year = number(year, 2..=2)?;
            (day, month, year + if year < 69 { 2000 } else { 1900 }, time)
        }
        [weekday, month, day, time, year] => {
            is_among(weekday, WEEKDAYS)?;
            (day, month, number(year, 4..=4)?, time)
        }
        _ => return None,
    };
    let month = MONTHS.iter().position(|name| *name == month)?;
    let lengths = month_lengths(year);
    let day = number(day, 1..=2).filter(|day| (1..=lengths[month]).contains(day))?;
    let [hour, minute, second] = three(time, ':')?.map(|digits| number(digits, 2..=2));
    let (hour @ ..24, minute @ ..60, second @ ..=60) = (hour?, minute?, second?) else {
        return None;
    };
    if year < 1970 {
        return Some(0);
    }
    let leap_days = |through: u32| through / 4 - through / 100 + through / 400;
    let before_year = 365 * (year - 1970) + leap_days(year - 1) - leap_days(1969);
    let days = before_year + lengths[..month].iter().sum::<u32>() + day - 1;
    Some(u64::from(days) * 86_400 + u64::from(hour * 3600 + minute * 60 + second))
}

fn month_lengths(year: u32) -> [u32; 12] {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    [31, 28 + u32::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

fn number(digits: &str, widths: RangeInclusive<usize>) -> Option<u32> {
    let fits = widths.contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
    digits.parse().ok().filter(|_| fits)
}

fn three(text: &str, separator: char) -> Option<[&str; 3]> {
    let mut pieces = text.splitn(3, separator);
    Some([pieces.next()?, pieces.next()?, pieces.next()?])
}
