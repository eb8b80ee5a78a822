//! Downloads over TLS, from a server on loopback whose authority only the system knows.

use crate::data::{PICTURE, archive, lab_with, response};
use crate::lab::{Lab, Run};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::Arc;

/// A folder with `authority/own.pem`, and with `server.pem`, which that has signed.
fn certificates() -> Lab {
    let lab = Lab::new();
    let new_key = "-newkey rsa:2048 -nodes";
    lab.write("authority/.keep", "")
        .write("names.txt", "subjectAltName = IP:127.0.0.1");
    for line in [
        format!("req -x509 {new_key} -subj /CN=authority -keyout own.key -out authority/own.pem"),
        format!("req {new_key} -subj /CN=server -keyout server.key -out server.csr"),
        "x509 -req -in server.csr -CA authority/own.pem -CAkey own.key -set_serial 2 -sha256 \
         -extfile names.txt -out server.pem"
            .to_owned(),
    ] {
        lab.tool("openssl", &line).ok();
    }
    std::fs::remove_file(lab.path("authority/.keep")).unwrap();
    lab
}

/// Gives the address of an archive with both files of the set.
fn serve(certificates: &Lab) -> String {
    let chain = vec![CertificateDer::from_pem_file(certificates.path("server.pem")).unwrap()];
    let key = PrivateKeyDer::from_pem_file(certificates.path("server.key")).unwrap();
    #[allow(deprecated, reason = "it is the provider that dctlab has")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder =
        ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let builder = builder.unwrap().with_no_client_auth();
    let config = Arc::new(builder.with_single_cert(chain, key).unwrap());

    let body = archive(&[("a.pgm", PICTURE), ("b.pgm", PICTURE)]);
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/set.zip", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for socket in listener.incoming().map(Result::unwrap) {
            let connection = ServerConnection::new(config.clone()).unwrap();
            let mut stream = StreamOwned::new(connection, socket);
            // A client that does not trust the server hangs up before it has asked for anything.
            let lines = BufReader::new(&mut stream).lines();
            if lines.map_while(Result::ok).any(|line| line.is_empty()) {
                let answer = response("200 OK", body.len(), &body);
                stream
                    .write_all(&answer)
                    .and_then(|()| stream.flush())
                    .unwrap();
            }
        }
    });
    url
}

#[test]
fn a_server_is_trusted_only_if_the_system_has_its_authority() {
    let certificates = certificates();
    let url = serve(&certificates);
    let fetch = |variables: &[(&str, &str)]| {
        let lab = lab_with(&url);
        let mut command = lab.command(env!("CARGO_BIN_EXE_dctlab"), "data fetch set");
        command
            .env_remove("SSL_CERT_FILE")
            .env_remove("SSL_CERT_DIR");
        for (name, place) in variables {
            command.env(name, certificates.path(place));
        }
        Run::of(command)
    };
    fetch(&[("SSL_CERT_FILE", "authority/own.pem")])
        .ok()
        .says("fetched 2 files");
    fetch(&[("SSL_CERT_DIR", "authority")])
        .ok()
        .says("fetched 2 files");
    fetch(&[])
        .exits(1)
        .says("no trusted authority")
        .says("SSL_CERT_FILE");
    fetch(&[("SSL_CERT_FILE", "absent.pem")])
        .exits(1)
        .says("absent.pem");
}
