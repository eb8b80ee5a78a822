//! The certificates by which a server is trusted: the system's, and Mozilla's, which are built in.
//!
//! A proxy that opens TLS connections signs with a certificate that only the system knows.
//! `SSL_CERT_FILE` and `SSL_CERT_DIR` say where the system's are, as they do for OpenSSL.

use crate::words::say;
use std::sync::LazyLock;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

pub const ADVICE: &str = "if a proxy signs its connections, add its certificate to the system's, \
                          or name the file in SSL_CERT_FILE";

static OF_THE_SYSTEM: LazyLock<RootCerts> = LazyLock::new(|| {
    let found = rustls_native_certs::load_native_certs();
    for error in &found.errors {
        say!("Warning: some of the system's certificates cannot be read: {error}");
    }
    let owned = |bytes: &[u8]| Certificate::from_der(bytes).to_owned();
    found.certs.iter().map(|bytes| owned(bytes)).into()
});

/// Makes a request that trusts the system's certificates, or failing that the built-in ones. ureq
/// cannot take both at once.
pub fn with_either_roots<T>(
    request: impl Fn(TlsConfig) -> Result<T, ureq::Error>,
) -> Result<T, ureq::Error> {
    // ureq is built with no cryptography of its own. This fails only if there already is some.
    #[allow(
        deprecated,
        reason = "ring has no post-quantum ciphers, and these files are public"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let trusting = |roots| request(TlsConfig::builder().root_certs(roots).build());
    match trusting(OF_THE_SYSTEM.clone()) {
        Err(error) if is_of_an_unknown_signer(&error) => trusting(RootCerts::WebPki),
        outcome => outcome,
    }
}

pub fn is_of_an_unknown_signer(error: &ureq::Error) -> bool {
    let of_tls = match error {
        ureq::Error::Rustls(error) => Some(error),
        ureq::Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    let unknown = rustls::Error::InvalidCertificate(rustls::CertificateError::UnknownIssuer);
    of_tls == Some(&unknown)
}
