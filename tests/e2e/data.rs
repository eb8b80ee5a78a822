//! Manifests, fetching and stand-ins.

use crate::lab::{Lab, repository, shared, tree};
use sha2::{Digest, Sha256};
use std::io::{BufRead, BufReader, Cursor, Write};
use std::net::TcpListener;
use std::sync::mpsc::Receiver;
use std::time::Instant;

pub const PICTURE: &[u8] = b"P5 2 2 255\nabcd";

/// Answers requests on loopback with the status line, headers and body that `answer` gives for each
/// one's headers.
fn answering(mut answer: impl FnMut(&str) -> Vec<u8> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/set.zip", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let lines = BufReader::new(&stream)
                .lines()
                .map(Result::unwrap)
                .take_while(|line| !line.is_empty());
            let request = lines
                .map(|line| line.to_lowercase() + "\n")
                .collect::<String>();
            stream.write_all(&answer(&request)).unwrap();
        }
    });
    url
}

/// It claims `length` bytes, whatever it has.
pub fn response(head: &str, length: usize, body: &[u8]) -> Vec<u8> {
    [
        format!("HTTP/1.1 {head}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n")
            .as_bytes(),
        body,
    ]
    .concat()
}

fn serve(status: &'static str, body: Vec<u8>) -> String {
    answering(move |_| response(status, body.len(), &body))
}

pub fn archive(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn lab_with(url: &str) -> Lab {
    let lab = Lab::new();
    let sum = Sha256::digest(PICTURE)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect::<String>();
    let files = format!("[{{name: a.pgm, sha256: {sum}}}, {{name: b.pgm, sha256: {sum}}}]");
    lab.write(
        "datasets/set.yaml",
        format!(
            "version: 1\ntitle: set\nfolder: set\nurl: {url}\nstand_in: sample-images\nfiles: \
             {files}\n"
        ),
    );
    lab
}

#[test]
fn fetch_keeps_only_listed_files_with_the_right_checksum() {
    let lab = lab_with(&serve(
        "200 OK",
        archive(&[
            ("x/a.pgm", PICTURE),
            ("x/b.pgm", b"other"),
            ("x/c.pgm", PICTURE),
        ]),
    ));
    lab.run("images t1 --images set --keep 1")
        .ok()
        .says("Stand-in: the built-in sample images")
        .says("dctlab data fetch set");
    lab.run("data fetch set")
        .exits(1)
        .says("fetched 1 file")
        .says("1 of 2 files");
    assert_eq!(
        tree(&lab.path("data")).into_keys().collect::<Vec<_>>(),
        ["set/a.pgm"]
    );
    lab.run("images t1 --images set --keep 1")
        .ok()
        .says("Measured on 1 image")
        .says("missing (b.pgm)");

    assert!(
        lab.write("data/set/b.pgm", PICTURE)
            .rows("data verify set")
            .iter()
            .all(|row| row["status"] == "ok")
    );
    assert_eq!(
        lab.write("data/set/b.pgm", "changed")
            .run("data verify set --format json")
            .exits(1)
            .json()[1]["status"],
        "damaged"
    );
    lab.refuses("images t1 --images set", "b.pgm does not have the checksum");
}

#[test]
fn a_run_fetches_only_when_told_to() {
    let lab = lab_with(&serve(
        "200 OK",
        archive(&[("a.pgm", PICTURE), ("b.pgm", PICTURE)]),
    ));
    lab.write(
        "experiments/e.yaml",
        "steps:\n  c: {kind: correlation, images: set}\n",
    )
    .run("run e")
    .ok()
    .says("Stand-in");
    assert!(tree(&lab.path("data")).is_empty());
    assert!(!lab.run("run e --fetch").ok().err.contains("Stand-in"));
}

#[test]
fn a_failed_download_is_an_error() {
    lab_with(&serve("404 Not Found", Vec::new()))
        .run("data fetch set")
        .exits(1)
        .says("404");
    lab_with(&serve("200 OK", b"<html>".to_vec()))
        .run("data fetch set")
        .exits(1)
        .says("cannot fetch");
}

/// A lab whose server gives each of `faults` in turn and then the archive, and when each request
/// came.
fn lab_with_faults(faults: Vec<Vec<u8>>) -> (Lab, Receiver<Instant>) {
    let whole = archive(&[("a.pgm", PICTURE), ("b.pgm", PICTURE)]);
    let (sender, requests) = std::sync::mpsc::channel();
    let mut faults = faults.into_iter();
    let url = answering(move |_| {
        sender.send(Instant::now()).unwrap();
        let success = || response("200 OK", whole.len(), &whole);
        faults.next().unwrap_or_else(success)
    });
    (lab_with(&url), requests)
}

#[test]
fn a_fault_that_may_pass_is_tried_again_after_a_pause() {
    let answer = |head: &str| response(head, 0, b"");
    let no_answer = Vec::new();
    let no_body = response("200 OK", 100, b"");
    for (fault, seconds) in [
        (answer("503 Service Unavailable"), 1),
        (answer("429 Too Many Requests\r\nRetry-After: 2"), 2),
        (answer("500 Internal Server Error\r\nRetry-After: 0"), 0),
        (answer("502 Bad Gateway\r\nRetry-After: 0"), 0),
        (answer("504 Gateway Timeout\r\nRetry-After: 0"), 0),
        (no_answer, 1),
        (no_body, 1),
    ] {
        let (lab, requests) = lab_with_faults(vec![fault]);
        lab.run("data fetch set")
            .ok()
            .says(&format!("trying again in {seconds} s"))
            .says("fetched 2 files");
        let times: Vec<Instant> = requests.try_iter().collect();
        assert_eq!(times.len(), 2);
        assert!((times[1] - times[0]).as_secs() >= seconds);
    }
}

#[test]
fn a_fault_that_lasts_ends_the_download() {
    for (status, tries) in [("503", 5), ("404", 1), ("403", 1), ("501", 1)] {
        let fault = response(&format!("{status} No\r\nRetry-After: 0"), 0, b"");
        let (lab, requests) = lab_with_faults(vec![fault; 9]);
        lab.run("data fetch set").exits(1).says(status);
        assert_eq!(requests.try_iter().count(), tries, "{status}");
    }
}

#[test]
fn a_download_goes_on_from_where_it_stopped() {
    let whole = archive(&[("a.pgm", PICTURE), ("b.pgm", PICTURE)]);
    let (sender, requests) = std::sync::mpsc::channel();
    let length = whole.len();
    let mut turn = 0;
    let lab = lab_with(&answering(move |request| {
        sender.send(request.to_owned()).unwrap();
        let part = |start: usize, end: usize| {
            let head = format!(
                "206 Partial Content\r\nContent-Range: bytes {start}-{}/{length}",
                length - 1
            );
            response(&head, length - start, &whole[start..end])
        };
        turn += 1;
        match turn {
            1 => response("200 OK\r\nETag: \"one\"", length, &whole[..50]),
            2 => response("503 Service Unavailable\r\nRetry-After: 7200", 0, b""),
            3 => part(50, 120),
            _ => part(120, length),
        }
    }));
    lab.run("data fetch set")
        .exits(1)
        .says("503 Service Unavailable, and asks for a pause of 2.0 hours")
        .says("what has come is kept");
    lab.run("data fetch set").ok().says("fetched 2 files");
    assert_eq!(
        tree(&lab.path("data")).into_keys().collect::<Vec<_>>(),
        ["set/a.pgm", "set/b.pgm"]
    );
    let requests: Vec<String> = requests.try_iter().collect();
    assert!(
        requests[2].contains("range: bytes=50-\n") && requests[2].contains("if-range: \"one\""),
        "{requests:?}"
    );
    assert!(requests[3].contains("range: bytes=120-\n") && requests.len() == 4);
}

#[test]
fn a_server_that_cannot_resume_starts_again_and_nothing_leaves_the_folder() {
    let members = [
        ("../../a.pgm", PICTURE),
        ("/a.pgm", &b"other"[..]),
        ("../up", PICTURE),
        ("x/b.pgm", PICTURE),
    ];
    let whole = archive(&members);
    let mut first = true;
    let lab = lab_with(&answering(move |_| {
        response(
            "200 OK",
            whole.len(),
            &whole[..if std::mem::take(&mut first) {
                50
            } else {
                whole.len()
            }],
        )
    }));
    lab.run("data fetch set").exits(1).says("fetched 1 file");
    assert_eq!(
        tree(&lab.path("")).into_keys().collect::<Vec<_>>(),
        ["data/set/b.pgm", "datasets/set.yaml"]
    );
    lab_with(&answering(|_| response("200 OK", 17 << 30, b"")))
        .run("data fetch set")
        .exits(1)
        .says("is 16 GiB");
}

#[test]
#[ignore = "needs ../shared"]
fn needs_shared_todays_volume_is_used_with_its_five_gaps_named() {
    let gone = [
        "4.2.02.tiff",
        "4.2.04.tiff",
        "elaine.512.tiff",
        "numbers.512.tiff",
        "testpat.1k.tiff",
    ];
    let files = tree(shared("data/usc-sipi-misc").as_ref());
    let members = files
        .iter()
        .filter(|(name, _)| !gone.contains(&name.as_str()));
    let mut body = Some(archive(
        &members
            .map(|(name, bytes)| (name.as_str(), &bytes[..]))
            .collect::<Vec<_>>(),
    ));
    let url = answering(move |_| {
        body.take()
            .map(|body| response("200 OK", body.len(), &body))
            .unwrap()
    });
    let lab = Lab::new();
    let manifest = std::fs::read_to_string(repository("datasets/usc-sipi.yaml")).unwrap();
    lab.write(
        "datasets/usc-sipi.yaml",
        manifest.replace("https://sipi.usc.edu/database/misc.zip", &url),
    );
    lab.run("data fetch")
        .ok()
        .says("fetched 39 files")
        .says(&gone.join(", "));
    lab.run("data fetch")
        .ok()
        .says("fetched 0 files")
        .says("withdrawn");
    lab.run("run paper --only images")
        .ok()
        .says(&gone.join(", "))
        .says("not comparable");
    let scorecard = lab.csv("reports/paper/scorecard.csv");
    let partial: Vec<_> = scorecard
        .iter()
        .filter(|row| row["note"].contains("part of usc-sipi"))
        .collect();
    assert!(
        partial.iter().any(|row| !row["computed"].is_empty()),
        "{scorecard:?}"
    );
    assert!(partial.iter().all(|row| row["verdict"] == "not comparable"));
}

#[test]
fn a_misspelt_data_folder_does_not_fall_back_on_the_samples() {
    Lab::new().refuses("run --data nowhere", "there is no folder nowhere");
}

#[test]
#[ignore = "needs ../shared"]
fn needs_shared_usc_sipi_has_its_checksums() {
    assert_eq!(
        Lab::new()
            .rows(&format!("data verify --data '{}'", shared("data")))
            .len(),
        44
    );
}

#[test]
fn a_built_in_sample_never_takes_the_place_of_a_file_of_its_name() {
    let lab = Lab::new();
    lab.write(
        "mine.yaml",
        "{title: mine, folder: samples, files: [{name: camera.png}]}",
    );
    assert_eq!(
        lab.run("data verify mine.yaml --format json")
            .exits(1)
            .json()[0]["status"],
        "missing"
    );
}

#[test]
fn an_https_address_gets_a_tls_greeting() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let lab = lab_with(&format!(
        "https://{}/set.zip",
        listener.local_addr().unwrap()
    ));
    let fetch = lab.start("data fetch set");
    let mut start = [0; 2];
    std::io::Read::read_exact(&mut listener.accept().unwrap().0, &mut start).unwrap();
    // A handshake record, of version 3.
    assert_eq!(start, [0x16, 3]);
    fetch.signal(rustix::process::Signal::KILL);
}
