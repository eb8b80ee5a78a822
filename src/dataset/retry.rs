//! Which faults of a download are worth another try, and after how long.

use super::trust;
use crate::error::Error;
use std::fmt::{self, Display};
use std::io::{self, ErrorKind};
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use ureq::http::Response;

/// The pauses before each try that follows one that got no further, in seconds.
const PAUSES: [u64; 4] = [1, 2, 4, 8];
/// A server that asks for a longer pause is not waited for.
const MAX_PAUSE: Duration = Duration::from_secs(300);
const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

/// Why one try failed.
pub struct Setback {
    what: String,
    may_pass: bool,
    /// The pause that the server asks for.
    retry_after: Option<Duration>,
}

impl Setback {
    pub fn passing(what: impl Display) -> Self {
        Self {
            what: what.to_string(),
            may_pass: true,
            retry_after: None,
        }
    }

    pub fn lasting(what: impl Display) -> Self {
        Self {
            may_pass: false,
            ..Self::passing(what)
        }
    }

    /// Of an answer that is not the file.
    pub fn of_answer<B>(response: &Response<B>) -> Self {
        let status = response.status();
        let header = response.headers().get("Retry-After");
        let header = header.and_then(|value| value.to_str().ok());
        Self {
            what: format!("the server answered {status}"),
            // 501 and 505 are for what the server cannot do at all.
            may_pass: matches!(status.as_u16(), 408 | 425 | 429 | 500 | 502..=504 | 506..),
            retry_after: header.and_then(|value| retry_after(value, SystemTime::now())),
        }
    }

    /// How long to wait, when `stalls` tries before this one have got no further. `None` gives up.
    pub fn pause(&self, stalls: usize) -> Option<Duration> {
        let own = Duration::from_secs(*PAUSES.get(stalls)?);
        let pause = self.retry_after.unwrap_or(own);
        (self.may_pass && pause <= MAX_PAUSE).then_some(pause)
    }
}

impl Display for Setback {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.what)?;
        if let Some(pause) = self.retry_after
            && pause > MAX_PAUSE
        {
            let pause = crate::words::duration(pause.as_secs_f64());
            write!(formatter, ", and asks for a pause of {pause}")?;
        }
        Ok(())
    }
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::lasting(error)
    }
}

/// A connection that was made and broke may hold next time. A host that is not there, or a full
/// disk, is reported at once.
impl From<io::Error> for Setback {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::UnexpectedEof
            | ErrorKind::ConnectionReset
            | ErrorKind::ConnectionAborted
            | ErrorKind::BrokenPipe
            | ErrorKind::TimedOut => Self::passing(format!("the connection broke ({error})")),
            // A body's reader wraps the library's own errors.
            _ => match error.downcast::<ureq::Error>() {
                Ok(inner) => inner.into(),
                Err(error) => Self::lasting(error),
            },
        }
    }
}

impl From<ureq::Error> for Setback {
    fn from(error: ureq::Error) -> Self {
        match error {
            _ if trust::is_of_an_unknown_signer(&error) => Self::lasting(format!(
                "no trusted authority has signed the server's certificate; {}",
                trust::ADVICE
            )),
            ureq::Error::Io(error) => error.into(),
            ureq::Error::Timeout(_) => Self::passing(error),
            _ => Self::lasting(error),
        }
    }
}

/// The header is a number of seconds, or a date.
fn retry_after(value: &str, now: SystemTime) -> Option<Duration> {
    if let Ok(seconds) = value.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    Some(date(value)?.duration_since(now).unwrap_or_default())
}

/// Of the form `Sun, 06 Nov 1994 08:49:37 GMT`.
fn date(text: &str) -> Option<SystemTime> {
    let fields: Vec<&str> = text.split([' ', ':']).collect();
    let [_, day, month, year, hour, minute, second, "GMT"] = fields[..] else {
        return None;
    };
    let number = |field: &str| field.parse::<u16>().ok().map(u64::from);
    let year = number(year)?;
    let month = MONTHS.iter().position(|name| *name == month)?;

    let leap_day = |year: u64| {
        let is_skipped = year.is_multiple_of(100) && !year.is_multiple_of(400);
        u64::from(year.is_multiple_of(4) && !is_skipped)
    };
    let months = [31, 28 + leap_day(year), 31, 30, 31, 30, 31, 31, 30, 31, 30];
    let in_past_years: u64 = (1970..year).map(|past| 365 + leap_day(past)).sum();
    let in_past_months: u64 = months[..month].iter().sum();
    let days = in_past_years + in_past_months + number(day)?.checked_sub(1)?;
    let seconds = 86_400 * days + 3600 * number(hour)? + 60 * number(minute)? + number(second)?;
    Some(UNIX_EPOCH + Duration::from_secs(seconds))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pause_is_asked_for_in_seconds_or_by_a_date() {
        // This is what `date +%s` gives for 2024-03-01 00:00:00 UTC.
        let now = UNIX_EPOCH + Duration::from_secs(1_709_251_200);
        for (header, seconds) in [
            ("120", Some(120)),
            ("Fri, 01 Mar 2024 01:02:03 GMT", Some(3723)),
            ("Tue, 31 Dec 2024 00:00:00 GMT", Some(305 * 86_400)),
            ("Thu, 29 Feb 2024 23:59:59 GMT", Some(0)),
            ("soon", None),
        ] {
            let expected = seconds.map(Duration::from_secs);
            assert_eq!(retry_after(header, now), expected, "{header}");
        }
    }
}
