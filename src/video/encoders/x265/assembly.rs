//! Keeps x265's assembly away from the work in which it does not give what its C gives.
//!
//! As it starts, x265 fills a table of functions with its C, and then replaces most of them by
//! assembly. Here the call that does the replacing is pointed at a few instructions of our own,
//! which make that call and then put some of the C back:
//!
//! - Three routines of the assembly add in 16 bits, and overflow on pictures of harsh black and
//!   white. They are `addAvg`, which averages the two predictions of a B block, `weight_sp`, which
//!   weighs a prediction in a fade, and `sa8d` from 16×16 up, which ranks predictions.
//! - The transforms of the assembly have tables of their own, and would bypass injected ones.

use elf::ElfBytes;
use elf::endian::LittleEndian;

/// These are the 8-bit encoder's symbols, as the library exports them.
const TABLE: &str = "_ZN4x26510primitivesE";
const SET_UP: &str = "_ZN4x26521x265_setup_primitivesEP10x265_param";
const ASSEMBLY: &str = "_ZN4x26523setupAssemblyPrimitivesERNS_17EncoderPrimitivesEi";
const TRANSFORMS_IN_C: &str = "_ZN4x26520setupDCTPrimitives_cERNS_17EncoderPrimitivesE";
/// Only `--dither` calls it, so our instructions can take its place.
const SPARE: &str = "x265_dither_image";

/// The table is `EncoderPrimitives` of `primitives.h`, as x265 3.5 has it. It starts with a group
/// of slots for each shape of prediction unit, and then one for each size of coding unit.
const TABLE_SLOTS: u32 = 2280;
const SLOT_BYTES: u32 = 8;
const PREDICTION_SHAPES: u32 = 25;
const SLOTS_OF_A_SHAPE: u32 = 19;
const SLOTS_OF_A_SIZE: u32 = 73;
/// Within a shape's group: for samples that are aligned in memory, and for those that are not.
const ADD_AVG: [u32; 2] = [14, 15];
/// Within a size's group, and the groups of 16, 32 and 64 pixels.
const SA8D: u32 = 28;
const LARGE_SIZES: [u32; 3] = [2, 3, 4];
const WEIGHT_SP: u32 = 877;

/// Instructions of x86-64. A call or a jump is followed by the distance from its own end to its
/// target, and an access to a slot by the slot's distance from `rbx`.
const CALL: u8 = 0xe8;
const JUMP: u8 = 0xe9;
const BRANCH_BYTES: usize = 5;
const RETURN: u8 = 0xc3;
const PUSH_RBX: u8 = 0x53;
const POP_RBX: u8 = 0x5b;
const FIRST_ARGUMENT_TO_RBX: [u8; 3] = [0x48, 0x89, 0xfb];
const RBX_TO_FIRST_ARGUMENT: [u8; 3] = [0x48, 0x89, 0xdf];
const PUSH_SLOT: [u8; 2] = [0xff, 0xb3];
const POP_SLOT: [u8; 2] = [0x8f, 0x83];

/// Where a function or a variable is, in memory and in the file.
struct ExportedSymbol {
    address: u64,
    offset: usize,
    bytes: usize,
}

impl ExportedSymbol {
    fn code<'a>(&self, library: &'a mut [u8]) -> Option<&'a mut [u8]> {
        library.get_mut(self.offset..)?.get_mut(..self.bytes)
    }

    /// A call or a jump to `target`, for the place `at` bytes into this function.
    fn branch(&self, at: usize, kind: u8, target: &Self) -> [u8; BRANCH_BYTES] {
        let end = self.address + (at + BRANCH_BYTES) as u64;
        let [a, b, c, d] = (target.address.wrapping_sub(end) as u32).to_le_bytes();
        [kind, a, b, c, d]
    }
}

/// `None` if the library is not built as this expects, as for another processor or version.
pub fn with_exact_assembly(mut library: Vec<u8>, is_injected: bool) -> Option<Vec<u8>> {
    let file = ElfBytes::<LittleEndian>::minimal_parse(&library).ok()?;
    let is_known_table = exported(&file, TABLE)?.bytes == (TABLE_SLOTS * SLOT_BYTES) as usize;
    if file.ehdr.e_machine != elf::abi::EM_X86_64 || !is_known_table {
        return None;
    }
    let set_up = exported(&file, SET_UP)?;
    let assembly = exported(&file, ASSEMBLY)?;
    let transforms = exported(&file, TRANSFORMS_IN_C)?;
    let spare = exported(&file, SPARE)?;

    let detour = detour(&spare, &assembly, is_injected.then_some(&transforms));
    let room = spare.code(&mut library)?.get_mut(..detour.len())?;
    room.copy_from_slice(&detour);

    let code = set_up.code(&mut library)?;
    let mut places = code.windows(BRANCH_BYTES).enumerate();
    let call = places.position(|(at, bytes)| bytes == set_up.branch(at, CALL, &assembly))?;
    code[call..][..BRANCH_BYTES].copy_from_slice(&set_up.branch(call, CALL, &spare));
    Some(library)
}

/// The slots of the routines that overflow. Chroma's `sa8d` is copied from these afterwards.
fn inexact_slots() -> Vec<u32> {
    let mut slots = vec![WEIGHT_SP];
    for shape in 0..PREDICTION_SHAPES {
        slots.extend(ADD_AVG.map(|slot| shape * SLOTS_OF_A_SHAPE + slot));
    }
    let first_size = PREDICTION_SHAPES * SLOTS_OF_A_SHAPE;
    slots.extend(LARGE_SIZES.map(|size| first_size + size * SLOTS_OF_A_SIZE + SA8D));
    slots
}

/// A function that lies at `place`. It calls `assembly` with the inexact slots saved on the stack,
/// restores them, and ends by calling `last`, if there is one. Each of them takes the table first.
fn detour(
    place: &ExportedSymbol,
    assembly: &ExportedSymbol,
    last: Option<&ExportedSymbol>,
) -> Vec<u8> {
    let slots = inexact_slots();
    assert!(
        slots.len().is_multiple_of(2),
        "a call needs the stack aligned to two slots"
    );

    let mut code = vec![PUSH_RBX];
    code.extend(FIRST_ARGUMENT_TO_RBX);
    for slot in &slots {
        code.extend(PUSH_SLOT);
        code.extend((slot * SLOT_BYTES).to_le_bytes());
    }
    code.extend(place.branch(code.len(), CALL, assembly));
    for slot in slots.iter().rev() {
        code.extend(POP_SLOT);
        code.extend((slot * SLOT_BYTES).to_le_bytes());
    }
    code.extend(RBX_TO_FIRST_ARGUMENT);
    code.push(POP_RBX);
    match last {
        Some(last) => code.extend(place.branch(code.len(), JUMP, last)),
        None => code.push(RETURN),
    }
    code
}

fn exported(file: &ElfBytes<LittleEndian>, name: &str) -> Option<ExportedSymbol> {
    let (symbols, strings) = file.dynamic_symbol_table().ok()??;
    let is_named = |at: u32| strings.get(at as usize).is_ok_and(|found| found == name);
    let symbol = symbols.iter().find(|symbol| is_named(symbol.st_name))?;
    let section = file.section_headers()?.get(symbol.st_shndx.into()).ok()?;
    let within_section = symbol.st_value.checked_sub(section.sh_addr)?;
    Some(ExportedSymbol {
        address: symbol.st_value,
        offset: section.sh_offset.checked_add(within_section)? as usize,
        bytes: symbol.st_size as usize,
    })
}
