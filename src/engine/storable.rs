//! A job's result as the cache will hold it.
//!
//! JSON has no NaN and no infinity, and has `null` written in their place. Such a result would
//! later be unreadable, or would pass for one with a value missing. So it fails its job instead,
//! and failures are never cached.

use crate::error::{Result, failed};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_yaml::Value as Yaml;

pub fn to_json<T: Serialize + DeserializeOwned>(result: &T) -> Result<Value> {
    let json = serde_json::to_value(result)
        .map_err(|error| failed!("its result cannot be stored: {error}"))?;
    if has_null(&json) && (T::deserialize(&json).is_err() || is_or_holds_nan(result)) {
        return Err(failed!(
            "a value in its result is infinite or not a number, so none of it is kept"
        ));
    }
    Ok(json)
}

fn has_null(json: &Value) -> bool {
    match json {
        Value::Array(items) => items.iter().any(has_null),
        Value::Object(fields) => fields.values().any(has_null),
        other => other.is_null(),
    }
}

/// YAML's values keep a NaN as it is.
fn is_or_holds_nan(result: &impl Serialize) -> bool {
    serde_yaml::to_value(result).is_ok_and(|yaml| has_nan(&yaml))
}

fn has_nan(yaml: &Yaml) -> bool {
    match yaml {
        Yaml::Number(number) => number.is_nan(),
        Yaml::Sequence(items) => items.iter().any(has_nan),
        Yaml::Mapping(fields) => fields.values().any(has_nan),
        Yaml::Tagged(tagged) => has_nan(&tagged.value),
        Yaml::Null | Yaml::Bool(_) | Yaml::String(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_value_is_stored_and_one_that_is_not_a_number_is_not() {
        assert_eq!(
            to_json(&[Some(1.5), None]).unwrap().to_string(),
            "[1.5,null]"
        );
        assert!(to_json(&[1.5, f64::NAN]).is_err());
        assert!(to_json(&[1.5, f64::INFINITY]).is_err());
        let nested: std::result::Result<_, ()> = Ok(vec![Some(f64::NAN)]);
        assert!(to_json(&nested).is_err());
    }
}
