//! Injection into encoders that are linked or signed in other ways.

use crate::lab::{Lab, tree};
use crate::video::CLIP;
use regex::Regex;

/// What the pattern's one group matches in a tool's output.
fn captured(pattern: &str, text: &str) -> String {
    let found = Regex::new(pattern).unwrap().captures(text);
    found.unwrap_or_else(|| panic!("no {pattern} in {text}"))[1].to_owned()
}

/// The installed x265, with the folder of its library as a DT_RPATH.
///
/// The path replaces the name of a weak symbol that nothing defines, and its entry that of the
/// debugger.
#[cfg(target_os = "linux")]
fn x265_with_rpath(lab: &Lab) -> Vec<u8> {
    const SPARE_NAME: &[u8] = b"_ITM_deregisterTMCloneTable";
    const DT_DEBUG: u64 = 21;
    const DT_RPATH: u64 = 15;

    let program = which::which("x265").unwrap();
    let quoted = format!("'{}'", program.display());
    let linked = lab.tool("ldd", &quoted).ok().out;
    let folder = captured(r"=> (\S+)/libx265", &linked) + "\0";
    let dynamic = lab.tool("readelf", &format!("-d {quoted}")).ok().out;
    let offset = |pattern| usize::from_str_radix(&captured(pattern, &dynamic), 16).unwrap();
    let entries = offset(r"at offset 0x(\w+)");
    let strings = offset(r"\(STRTAB\) +0x(\w+)");

    let mut bytes = std::fs::read(program).unwrap();
    let name = memchr::memmem::find(&bytes[strings..], SPARE_NAME).unwrap();
    assert!(folder.len() <= SPARE_NAME.len() + 1);
    bytes[strings + name..][..folder.len()].copy_from_slice(folder.as_bytes());
    let entry = bytes[entries..]
        .chunks_mut(16)
        .find(|entry| entry[..8] == DT_DEBUG.to_le_bytes())
        .unwrap();
    entry.copy_from_slice(&[DT_RPATH.to_le_bytes(), name.to_le_bytes()].concat());
    bytes
}

#[test]
#[cfg(target_os = "linux")]
fn an_x265_with_an_absolute_rpath_takes_the_injected_library() {
    let lab = Lab::new();
    let line = format!("video t1 --clip {CLIP} --qp 30,40 --method pchip");
    let expected = lab.clip(CLIP, 1).rows(&line);
    assert_ne!(expected[0]["bd_rate"], 0.0);

    let patched = x265_with_rpath(&lab);
    lab.script("bin/x265", "").write("bin/x265", patched);
    let dynamic = lab.tool("readelf", "-d bin/x265").ok().out;
    assert!(captured(r"\(RPATH\).*\[(.*)\]", &dynamic).starts_with('/'));
    assert_eq!(lab.rows(&line), expected);
}

/// HEVC's 8-, 16- and 32-point tables, each twice, as HM holds them.
fn standard_tables() -> Vec<u8> {
    const COSINES: [i16; 33] = [
        64, 90, 90, 90, 89, 88, 87, 85, 83, 82, 80, 78, 75, 73, 70, 67, 64, 61, 57, 54, 50, 46, 43,
        38, 36, 31, 25, 22, 18, 13, 9, 4, 0,
    ];
    let mut bytes = Vec::new();
    for size in [8, 8, 16, 16, 32, 32] {
        for at in 0..size * size {
            let angle = at / size * (32 / size) * (2 * (at % size) + 1) % 128;
            let entry = match angle.min(128 - angle) {
                angle @ ..=32 => COSINES[angle],
                angle => -COSINES[64 - angle],
            };
            bytes.extend(entry.to_le_bytes());
        }
    }
    bytes
}

/// An HM that holds tables and codes nothing. Its decoder, which is never reached, is Mach-O.
fn hm_for(processor: u32) -> Lab {
    let lab = Lab::new();
    let script = b"#!/bin/sh\necho 'HM software: Encoder Version [16.26]'\nexit 1\n".to_vec();
    let header = [0xfeed_facf, processor].map(u32::to_le_bytes).concat();
    for (name, start) in [("TAppEncoder", script), ("TAppDecoder", header)] {
        let path = format!("hm/{name}");
        lab.script(&path, "")
            .write(&path, [start, standard_tables()].concat());
    }
    lab.write("hm/encoder_intra_main.cfg", "").clip(CLIP, 1);
    lab
}

#[test]
fn an_injected_mach_o_copy_for_arm64_is_signed_again() {
    const ARM64: u32 = 0x0100_000c;
    const X86_64: u32 = 0x0100_0007;
    let line = format!("video t1 --hm hm --clip {CLIP} --show proof");
    let signed_copies = |lab: &Lab| {
        let signs = "[ \"$1 $2 $3\" = '-f -s -' ] && printf signed >> \"$4\"";
        lab.script("bin/codesign", signs).run(&line);
        let stored = tree(&lab.path("cache")).into_values();
        stored.filter(|bytes| bytes.ends_with(b"signed")).count()
    };
    assert_eq!(signed_copies(&hm_for(X86_64)), 0);

    let lab = hm_for(ARM64);
    lab.script("bin/codesign", "echo no identity; exit 1")
        .run(&line)
        .exits(1)
        .says("the injected copy cannot be signed")
        .says("no identity");
    assert_eq!(signed_copies(&lab), 1);
}
