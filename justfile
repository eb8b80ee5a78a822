set positional-arguments
set shell := ["bash", "-euo", "pipefail", "-c"]

# Every cargo command takes these, so that all share one build.
shared := "--locked --profile brisk"
dctlab := "cargo run " + shared + " --quiet --"
python := ".tools/python/bin"

# List the recipes
default:
    @just --list --unsorted

# Regenerate the paper's tables and figures in reports/paper; takes the flags of `dctlab run`
reproduce *flags: build
    @{{ dctlab }} run paper "$@"

# Search for better transforms than the paper's, and evaluate them in reports/beyond; takes the same flags
beyond *flags: build
    @{{ dctlab }} run beyond "$@"

# Run the dctlab of this checkout
dctlab *arguments: build
    @{{ dctlab }} "$@"

# Install the missing system packages, and compile; takes the flags of `cargo build`
build *flags:
    @.ci/packages linker run
    @cargo build {{ shared }} "$@"

# Lint, then run the doctests, the examples and every test that this machine can
test: (build "--all-targets") lint
    @just _tests
    @just _examples

# Check the format and the lints of the Rust, its docs and the Python
lint: build (_pip "ruff==0.17.*" "mypy==2.5.*" "numpy==2.*")
    @cargo fmt --version >/dev/null && cargo clippy --version >/dev/null || rustup component add rustfmt clippy
    cargo fmt --all --check
    cargo clippy {{ shared }} --workspace --all-targets -- --deny warnings
    @# The build without FFmpeg. Dropping its crate too would check most dependencies again, with other features.
    @# So Cargo rightly warns that the crate is unused.
    cargo clippy {{ shared }} --no-default-features --features ffmpeg-next/codec -- --deny warnings
    @# The public API is the same with these features, and their dependencies have just been checked.
    RUSTDOCFLAGS="--deny warnings" cargo doc {{ shared }} --no-deps --no-default-features --features ffmpeg-next/codec
    {{ python }}/ruff format --no-cache --check --line-length 120 benches
    {{ python }}/ruff check --no-cache --line-length 120 --config 'src = ["benches"]' benches
    {{ python }}/mypy --strict --ignore-missing-imports --cache-dir target/mypy benches

# Show what has changed in the snapshots, the cores in hdl/ and reports/reference, and ask whether to accept it
review: build
    #!/usr/bin/env bash
    set -euo pipefail
    new=$(mktemp -d) && trap 'rm -rf "$new"; find tests -name "*.snap.new" -delete' EXIT
    INSTA_UPDATE=new INSTA_FORCE_PASS=1 INSTA_OUTPUT=none just _tests snapshots
    changed=()
    while IFS= read -r file; do changed+=("$file" "${file%.new}"); done < <(find tests -name '*.snap.new')
    for name in t1 lo t6; do
        {{ dctlab }} emit "$name" --lang verilog --algorithm hand > "$new/$name.v"
        cmp --silent "$new/$name.v" "hdl/$name.v" || changed+=("$new/$name.v" "hdl/$name.v")
    done
    for ((at = 0; at < ${#changed[@]}; at += 2)); do diff -uN -I '^assertion_line' "${changed[at + 1]}" "${changed[at]}" || true; done
    reference=same
    if [[ -n ${DCTLAB_DATA:-} && -n ${DCTLAB_HM:-} ]]; then
        {{ dctlab }} run paper --no-pictures --out "$new/reference"
        {{ dctlab }} diff reports/reference "$new/reference" || reference=changed
    else
        echo "reports/reference is left as it is: it needs DCTLAB_DATA and DCTLAB_HM."
    fi
    [[ ${#changed[@]} != 0 || $reference == changed ]] || { echo "Nothing has changed."; exit; }
    read -rp "Accept these changes? [y/N] " answer
    [[ $answer == [yY]* ]] || exit 1
    for ((at = 0; at < ${#changed[@]}; at += 2)); do grep -v '^assertion_line' "${changed[at]}" > "${changed[at + 1]}"; done
    [[ $reference == same ]] || {{ dctlab }} run paper --no-pictures --out reports/reference

# Measure dctlab beside its baselines: speed, scale, cache, additions and waits, or those that are named
bench *names: build (_pip "da4ml==0.6.*" "snakemake==9.*" "opencv-python-headless")
    #!/usr/bin/env bash
    set -euo pipefail
    for name in ${*:-speed scale cache additions waits}; do
        {{ python }}/python -B "benches/$name.py" "${CARGO_TARGET_DIR:-target}/brisk/dctlab"
    done

# Fuzz one parser, or each in turn; needs cargo-fuzz and a C++ compiler
fuzz seconds="600" *targets:
    #!/usr/bin/env bash
    set -euo pipefail
    targets=("${@:2}")
    [[ ${#targets[@]} != 0 ]] || targets=($(ls fuzz/seeds))
    for target in "${targets[@]}"; do
        mkdir -p "fuzz/corpus/$target"
        cargo fuzz run --dev --sanitizer none --features libfuzzer "$target" "fuzz/corpus/$target" "fuzz/seeds/$target" \
            -- -max_total_time="$1" -timeout=2
    done

# A test whose name starts with needs_ is ignored unless what it needs is here.
_tests *filter: build
    #!/usr/bin/env bash
    set -euo pipefail
    .ci/packages test
    skips=() reasons=()
    skip() { skips+=(--skip "$1") reasons+=("Skipped, not passed: the tests named $1*, since $2."); }
    [[ -d ../shared/reference ]] || skip needs_shared "there is no ../shared"
    [[ -n ${DCTLAB_HM:-} ]] || skip needs_hm "DCTLAB_HM is not set"
    [[ -d ../shared/reference && -n ${DCTLAB_HM:-} ]] || skip needs_both "they need ../shared and DCTLAB_HM"
    PATH=$PATH:/usr/sbin
    command -v slurmctld >/dev/null || skip needs_slurm "Slurm is not installed"
    found=$({{ dctlab }} doctor --format csv)
    while IFS= read -r version; do
        grep -qwF "$version" <<< "$found" || skip needs_pinned_tools "their snapshots are pinned to $version"
    done < tests/fixtures/pinned-tools.txt
    cargo test {{ shared }} -- --include-ignored ${skips[@]+"${skips[@]}"} "$@"
    printf '%s\n' ${reasons[@]+"${reasons[@]}"}

# Each program in examples/ must print a line that is known from elsewhere. `cargo test` has built them.
_examples:
    #!/usr/bin/env bash
    set -euo pipefail
    prints() {
        local line=$1 output
        output=$(cargo run {{ shared }} --quiet --example "${@:2}")
        grep -qxF "$line" <<< "$output" || { printf 'The example %s should print "%s", but printed:\n%s\n' "$2" "$line" "$output"; exit 1; }
        echo "example $2 ... ok"
    }
    # The paper's Table 5.
    prints "coding gain: 8.6337 dB" evaluate
    # Twice the DCT, rounded, is the RDCT. The gain is Table 5's, and the additions are those of `dctlab cost rdct`.
    prints "scale 2: 8.18 dB in 20 additions" rounding
    # As `dctlab jpeg t1` gives for this picture.
    prints "t1: +3.83 % bits" jpeg_loss datasets/samples/camera.png

_pip *packages:
    @.ci/packages python
    @test -x {{ python }}/pip || python3 -m venv .tools/python
    @{{ python }}/pip install --quiet --disable-pip-version-check "$@"
