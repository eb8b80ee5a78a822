//! Keeps x265's assembly away from the transforms, whose injected tables only its C reads.
//!
//! As it starts, x265 fills a table of functions in three stages: with C, then with transforms in
//! intrinsics, and then with assembly. Here the last two calls are pointed elsewhere, so that the
//! stages are C, then assembly, and then the C of the transforms and the quantiser once more.

use elf::ElfBytes;
use elf::endian::LittleEndian;

/// These are the 8-bit encoder's functions, as the library exports them.
const SET_UP: &[&str] = &["_ZN4x26521x265_setup_primitivesEP10x265_param"];
const TRANSFORMS_IN_C: &[&str] = &["_ZN4x26520setupDCTPrimitives_cERNS_17EncoderPrimitivesE"];
const ASSEMBLY: &[&str] = &["_ZN4x26523setupAssemblyPrimitivesERNS_17EncoderPrimitivesEi"];
/// The name has had two spellings.
const INTRINSICS: &[&str] = &[
    "_ZN4x26525setupInstrinsicPrimitivesERNS_17EncoderPrimitivesEi",
    "_ZN4x26524setupIntrinsicPrimitivesERNS_17EncoderPrimitivesEi",
];

/// On x86-64, a call is this byte and then the distance from its own end to its target.
const CALL: u8 = 0xe8;
const CALL_BYTES: usize = 5;

/// Where a function's code is, in memory and in the file.
struct ExportedFunction {
    address: u64,
    offset: usize,
    bytes: usize,
}

/// `None` if the library is not built as that expects, as on another processor.
pub fn with_transforms_in_c(mut library: Vec<u8>) -> Option<Vec<u8>> {
    let file = ElfBytes::<LittleEndian>::minimal_parse(&library).ok()?;
    if file.ehdr.e_machine != elf::abi::EM_X86_64 {
        return None;
    }
    let caller = exported(&file, SET_UP)?;
    let intrinsics = exported(&file, INTRINSICS)?;
    let assembly = exported(&file, ASSEMBLY)?;
    let transforms = exported(&file, TRANSFORMS_IN_C)?;

    let code = library.get_mut(caller.offset..)?.get_mut(..caller.bytes)?;
    let call_from = |at: usize, target: &ExportedFunction| {
        let end = caller.address + (at + CALL_BYTES) as u64;
        let [a, b, c, d] = (target.address.wrapping_sub(end) as u32).to_le_bytes();
        [CALL, a, b, c, d]
    };
    let find_call = |target: &ExportedFunction| {
        let mut places = code.windows(CALL_BYTES).enumerate();
        places.position(|(at, bytes)| bytes == call_from(at, target))
    };
    let second_stage = find_call(&intrinsics)?;
    let third_stage = find_call(&assembly)?;
    for (at, target) in [(second_stage, &assembly), (third_stage, &transforms)] {
        code[at..][..CALL_BYTES].copy_from_slice(&call_from(at, target));
    }
    Some(library)
}

fn exported(file: &ElfBytes<LittleEndian>, names: &[&str]) -> Option<ExportedFunction> {
    let (symbols, strings) = file.dynamic_symbol_table().ok()??;
    let is_named = |name: u32| {
        strings
            .get(name as usize)
            .is_ok_and(|name| names.contains(&name))
    };
    let symbol = symbols.iter().find(|symbol| is_named(symbol.st_name))?;
    let section = file.section_headers()?.get(symbol.st_shndx.into()).ok()?;
    let within_section = symbol.st_value.checked_sub(section.sh_addr)?;
    Some(ExportedFunction {
        address: symbol.st_value,
        offset: section.sh_offset.checked_add(within_section)? as usize,
        bytes: symbol.st_size as usize,
    })
}
