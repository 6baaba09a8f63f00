//! RS256, ES256, EdDSA and key sets, against PyJWT's tokens.

use mint_wasi::auth::{Jwt, JwtKey};
use mint_wasi::testing::Client;
use mint_wasi::{Error, fetch, routes};
use serde_json::{Value, json};

use crate::jwt::{HOUR, fault, fixture, signed_with};
use crate::send;

type FromPem = fn(&str) -> Result<JwtKey, Error>;

const ALGORITHMS: [(&str, FromPem); 3] =
    [("RS256", JwtKey::rs256), ("ES256", JwtKey::es256), ("EdDSA", JwtKey::eddsa)];

fn pems(algorithm: &str, kind: &str) -> Vec<String> {
    serde_json::from_value(fixture(algorithm)[kind].take()).unwrap()
}

fn token(algorithm: &str) -> String {
    fixture(algorithm)["token"].as_str().unwrap().into()
}

fn set(keys: &[Value]) -> Result<JwtKey, Error> {
    JwtKey::jwks(json!({ "keys": keys }).to_string())
}

#[test]
fn each_form_of_a_key_verifies_the_tokens_of_its_algorithm_alone() {
    for (algorithm, from_pem) in ALGORITHMS {
        for pem in [pems(algorithm, "public"), pems(algorithm, "private")].concat() {
            let key = from_pem(&pem).unwrap();
            for (other, _) in ALGORITHMS {
                assert_eq!(fault(&key, &token(other)).is_empty(), other == algorithm);
            }
        }
    }
}

#[test]
fn a_private_key_issues_and_its_signature_is_for_those_claims_alone() {
    for (algorithm, from_pem) in ALGORITHMS {
        let [private, public] =
            ["private", "public"].map(|kind| from_pem(&pems(algorithm, kind)[0]).unwrap());
        let issued = private.issue(&json!({ "sub": "bob" }), HOUR).unwrap();
        assert_eq!(public.verify::<Value>(&issued).unwrap()["sub"], "bob");
        assert!(public.issue(&json!({}), HOUR).unwrap_err().to_string().contains("public key"));

        let (message, signature) = issued.rsplit_once('.').unwrap();
        let other = token(algorithm);
        let zeros = "A".repeat(signature.len());
        for wrong in [other.rsplit_once('.').unwrap().1, "", "AAAA", &zeros] {
            assert!(fault(&public, &format!("{message}.{wrong}")).contains("signature"));
        }
    }
}

#[test]
fn a_public_key_is_no_secret_for_hs256() {
    let pem = &pems("RS256", "public")[0];
    let token = signed_with(pem, json!({ "alg": "HS256" }), json!({ "exp": 4_102_444_800_u64 }));
    assert!(fault(&JwtKey::rs256(pem).unwrap(), &token).contains("algorithm"));
}

#[test]
fn a_pem_may_be_on_one_line_and_a_wrong_one_is_not_quoted() {
    let pem = &pems("ES256", "private")[0];
    assert_eq!(fault(&JwtKey::es256(&pem.replace('\n', "\\n")).unwrap(), &token("ES256")), "");
    let error = JwtKey::eddsa(pem).unwrap_err().to_string();
    assert!(error.contains("an Ed25519 key") && !error.contains(&pem[30..50]), "{error}");
}

#[test]
fn a_weak_rsa_key_is_not_used() {
    assert!(JwtKey::rs256(&pems("weak", "public")[0]).unwrap_err().to_string().contains("2048"));
    assert_ne!(fault(&set(&[fixture("weak")["jwk"].take()]).unwrap(), &token("weak")), "");
}

#[test]
fn a_key_set_is_fetched_by_a_state_line() {
    async fn provider() -> Result<JwtKey, Error> {
        JwtKey::jwks(fetch("https://login.example/keys").await?.bytes().await?)
    }
    let keys =
        || json!({ "keys": ALGORITHMS.map(|(algorithm, _)| fixture(algorithm)["jwk"].take()) });
    let client = Client::new(routes! { state = provider; "/" => |Jwt(claims): Jwt<Value>| claims })
        .upstream("https://login.example", routes! { "/keys" => keys });
    for (algorithm, _) in ALGORITHMS {
        let response = send(&client, &format!("Bearer {}", token(algorithm)));
        assert_eq!(response.assert_status(200).json::<Value>()["sub"], "ann");
    }
}

#[test]
fn a_key_of_a_set_is_used_only_as_the_set_says() {
    let with = |name: &str, value: Value| {
        let mut jwk = fixture("ES256")["jwk"].take();
        jwk[name] = value;
        set(&[jwk])
    };
    assert!(fault(&with("kid", json!("other")).unwrap(), &token("ES256")).contains("`kid`"));
    for (name, value) in [
        ("use", json!("enc")),
        ("key_ops", json!(["deriveKey"])),
        ("alg", json!("ES384")),
        ("kty", json!("oct")),
        ("x", json!("AAAA")),
    ] {
        assert!(with(name, value).unwrap_err().to_string().contains("no signing key"), "{name}");
    }
    assert!(JwtKey::jwks("<html>").unwrap_err().to_string().contains("list of `keys`"));
}

#[test]
fn a_broken_rsa_key_verifies_nothing() {
    for (name, value) in [("n", ""), ("n", "AA"), ("n", "Ag"), ("e", ""), ("e", "AQ")] {
        let mut jwk = fixture("RS256")["jwk"].take();
        jwk[name] = value.into();
        assert!(fault(&set(&[jwk]).unwrap(), &token("RS256")).contains("signature"));
    }
}
