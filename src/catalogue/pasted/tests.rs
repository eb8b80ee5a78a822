//! The forms in `tests/fixtures/pasted`. A line that starts with `@@ ` heads each case.

use super::parse;
use crate::transform::Matrix;

/// Each case's heading and text.
fn cases(file: &str) -> Vec<(&str, &str)> {
    let cases = file.split("@@ ").skip(1);
    let cases: Vec<_> = cases.map(|case| case.split_once('\n').unwrap()).collect();
    assert!(cases.len() > 10);
    cases
}

#[test]
fn every_form_gives_the_values_that_its_language_gives() {
    let forms = cases(include_str!("../../../tests/fixtures/pasted/read.txt"));
    // It is not symmetric, so a transposed reading would show.
    let forms = forms.iter().map(|form| ("1 2 3; 4 0 -4; 5 -6 7", form.1));
    let others = cases(include_str!("../../../tests/fixtures/pasted/values.txt"));
    for (expected, text) in forms.chain(others) {
        let pasted = parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(pasted.matrix.to_string(), expected, "{text}");
    }
}

#[test]
fn whatever_would_change_the_values_is_refused_by_its_cause() {
    let mut wrong = Vec::new();
    for (cause, text) in cases(include_str!("../../../tests/fixtures/pasted/refused.txt")) {
        match parse(text).and_then(|pasted| Ok(Matrix::new(pasted.matrix)?)) {
            Err(error) if error.message.contains(cause) => {}
            Err(error) => wrong.push(format!("{text}gives {error}, not {cause}")),
            Ok(_) => wrong.push(format!("{text}is read")),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn a_guess_is_shown_and_a_plain_matrix_needs_none() {
    for (text, guess) in [
        ("1 2\n3 4 # mine", None),
        ("T = np.array([[1, 2],\n [3, 4]])", None),
        (
            "function T = mine()\nT = [1 2; 3 4];\nend",
            Some("the 2×2 matrix `T` on line 2, without the text around it"),
        ),
        (
            "  0 1\n0 1 2\n1 3 4",
            Some("the 2×2 matrix on lines 1–3, without its labels"),
        ),
        (
            "const short g_t[2][2] = {1, 2, 3, 4};",
            Some("the 2×2 matrix `g_t` on line 1, filled row by row"),
        ),
        (
            "1.0e+03 *\n1 2\n3 4",
            Some(
                "the 2×2 matrix on lines 2–3, times its common factor of 1e3, and without the \
                 text around it",
            ),
        ),
    ] {
        assert_eq!(parse(text).unwrap().guess.as_deref(), guess, "{text}");
    }
}

#[test]
fn an_extreme_number_is_refused_in_every_form() {
    let digits = "9".repeat(10_000);
    let numbers = [
        "1e-70000",
        "1e999999999",
        "1e-2147483648",
        "1/1e-70000",
        "1e1/1e70000",
        "1/0",
        &digits,
        &format!("0.{digits}"),
        &format!("1e{digits}"),
    ];
    for form in [
        "1 1\n1 X",
        "1.0e+03 *\n1 1\n1 X",
        "int t[2][2] = {1, 1, 1, Xf};",
        "\\begin{bmatrix}1&1\\\\1&\\frac{X}{3}\\end{bmatrix}",
    ] {
        for number in numbers {
            let text = form.replace('X', number);
            assert!(parse(&text).is_err(), "{text}");
        }
    }
}
