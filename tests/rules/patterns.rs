//! Regular expressions.

use std::sync::LazyLock;

use regex::Regex;

use crate::rule;

/// Every text of up to four of these characters.
fn texts() -> Vec<String> {
    let alphabet = ['a', 'B', '1', '-', ' ', '\n', 'é', 'É', '中', '😀'];
    let mut texts = vec![String::new()];
    for at in 0..1111 {
        texts.extend(alphabet.map(|last| format!("{}{last}", texts[at])));
    }
    texts
}

#[test]
fn a_pattern_matches_what_the_regex_crate_does() {
    macro_rules! agree {
        ($($pattern:literal)*) => {$({
            let (ours, theirs) = (rule!(String: pattern = $pattern), Regex::new($pattern).unwrap());
            for text in texts() {
                assert_eq!(ours(text.clone()).is_empty(), theirs.is_match(&text), "{} on {text:?}", $pattern);
            }
        })*};
    }
    agree!(
        "" "a" "^$" "^a*$" "a1$" "^[a-z][a-z0-9-]*$" "^(a|aB)(1|-)?$" "^.{2,3}$" "(?s)^.{2}$" "[^a]B"
        r"^\p{L}{1,50}$" r"\p{Lu}\p{Han}" "(?i)^éb+$" "(?m)^a$" r"^\S+\s\S$" "😀|é-" "^a+?$" r"(?-u:\b)1"
        "[a&&B]"
    );
}

#[test]
fn digits_and_words_are_ascii_as_in_a_json_schema() {
    let passes = |message: String| message.is_empty();
    assert_eq!(["12", "٣"].map(rule!(&'static str: pattern = r"^\d+$")).map(passes), [true, false]);
    assert_eq!(
        ["a_-", "é"].map(rule!(&'static str: pattern = r"^[\w-]+$")).map(passes),
        [true, false]
    );
    assert_eq!(["éa", "ba"].map(rule!(&'static str: pattern = r"\ba")).map(passes), [true, false]);
    assert_eq!(
        [r"\d", "1"].map(rule!(&'static str: pattern = r"^\\d$")).map(passes),
        [true, false]
    );
}

#[test]
fn each_spelling_gives_the_same_message() {
    static LOWER: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[a-z]+$").unwrap());
    let checks: [fn(&'static str) -> String; 4] = [
        rule!(&'static str: pattern = "^[a-z]+$"),
        rule!(&'static str: regex = "^[a-z]+$"),
        rule!(&'static str: regex(pattern = "^[a-z]+$")),
        rule!(&'static str: regex(path = *LOWER)),
    ];
    for check in checks {
        assert_eq!(["a", "A"].map(check), ["", "a must match the pattern ^[a-z]+$"]);
    }
}
