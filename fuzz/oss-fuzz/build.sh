#!/bin/bash
# build.sh [TARGET...]: builds the fuzz targets, or those named, into $OUT, each with its seed corpus,
# dictionary and options. Run it from the project's root.
#
# The CRC comes from fuzz/crc32.c, not from zlib, so that MemorySanitizer sees all the code
# that runs. libyaml is compiled here for the same reason, if $SRC/libyaml holds its source.
set -euo pipefail

: "${CC:=clang}" "${CXX:=clang++}" "${AR:=ar}" "${LIB_FUZZING_ENGINE:=-fsanitize=fuzzer}"
: "${CFLAGS:=-O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all}"
: "${CXXFLAGS:=$CFLAGS}" "${WORK:=$PWD/build/fuzz/work}" "${OUT:=$PWD/build/fuzz/out}"
read -ra cc <<<"$CC $CFLAGS"
read -ra cxx <<<"$CXX $CXXFLAGS"
read -ra ar <<<"$AR"
read -ra engine <<<"$LIB_FUZZING_ENGINE"
mkdir -p "$WORK/smpzone" "$OUT"

flags=(-std=c99 -D_XOPEN_SOURCE=700 -Iinclude -Ilib -Iexamples -Iexamples/smpzone -I/usr/include/json-c)

# What guides the fuzzer is left out where it only slows it down. The sanitizers stay everywhere.
untraced=() unguided=()
if [[ $CFLAGS == *fuzzer-no-link* ]]; then
    untraced=(-fno-sanitize-coverage=trace-cmp)
    unguided=(-fno-sanitize=fuzzer-no-link)
fi

# compile KIND SOURCE...: sets `objects`. KIND is what the target's input is: `bytes` to be parsed,
# or a `script` of small choices. Tracing comparisons helps only to find the former's magic values.
compile() {
    local kind=$1 source extra jobs=()
    objects=()
    for source in "${@:2}"; do
        objects+=("$WORK/smpzone/${kind}_${source//\//_}.o")
        case $kind:$source in
        *:fuzz/crc32.c | */expander_checks.c | */nor.c | */check/judge.c | */check/zoning.c)
            extra=("${unguided[@]}")
            ;;
        script:* | */matrix*.c | */table.c | *:fuzz/response.c) extra=("${untraced[@]}") ;;
        *) extra=() ;;
        esac
        "${cc[@]}" "${flags[@]}" "${extra[@]}" -c "$source" -o "${objects[-1]}" &
        jobs+=($!)
        if ((${#jobs[@]} >= $(nproc))); then
            wait "${jobs[0]}"
            jobs=("${jobs[@]:1}")
        fi
    done
    for source in "${jobs[@]}"; do
        wait "$source"
    done
}

yaml=("-l:libyaml.a")
if [[ -d ${SRC:-}/libyaml/src ]]; then
    flags+=("-I$SRC/libyaml/include" -DYAML_VERSION_MAJOR=0 -DYAML_VERSION_MINOR=0
        -DYAML_VERSION_PATCH=0 '-DYAML_VERSION_STRING="0"')
    compile bytes "$SRC"/libyaml/src/*.c
    yaml=("${objects[@]}")
elif [[ $CFLAGS == *-fsanitize=memory* ]]; then
    echo "No \$SRC/libyaml: under MemorySanitizer, a target that reads YAML will not link." >&2
    yaml=()
fi

# archive KIND: makes KIND.a, for the first target of that kind.
archive() {
    local sources=(lib/status.c lib/{model,codec,store,expander,manager,manager/*}/*.c fuzz/crc32.c
        tests/support/nor.c)
    [[ ! -e $WORK/smpzone/$1.a ]] || return 0
    if [[ $1 == script ]]; then
        sources+=(tests/intent/check/*.c fuzz/expander_*.c)
    else
        sources+=({lib,examples}/common/*.c lib/domain/{survey,policy,formats,plan}/*.c
            examples/smpzone/report/*.c examples/smpzone/frames/frame_file.c
            examples/smpzone-sim/{model,topology,fabric,firmware,quirks,engine}/*.c)
    fi
    compile "$1" "${sources[@]}"
    "${ar[@]}" rcs "$WORK/smpzone/$1.a" "${objects[@]}"
}
rm -f "$WORK"/smpzone/*.a

(($# != 0)) || set -- fuzz/corpus/*
for target in "${@##*/}"; do
    if [[ $target == backup_files && $CFLAGS == *-fsanitize=memory* ]]; then
        echo "backup_files is left out: MemorySanitizer cannot see into json-c." >&2
        continue
    fi
    kind=bytes dictionary=frames libraries=() sources=("fuzz/$target.c")
    case $target in
    expander | manager) kind=script ;;
    *_files) dictionary=$target libraries=("${yaml[@]}" "-l:libjson-c.a") ;;
    esac
    archive "$kind"
    compile "$kind" "${sources[@]}"
    "${cxx[@]}" "${objects[@]}" "$WORK/smpzone/$kind.a" "${libraries[@]}" "${engine[@]}" \
        -o "$OUT/fuzz_$target"
    # A script's time grows with its length. Unless quick ones are preferred, long ones take it all.
    echo "[libfuzzer]" >"$OUT/fuzz_$target.options"
    [[ $kind != script ]] || echo "entropic_scale_per_exec_time = 1" >>"$OUT/fuzz_$target.options"
    cp "fuzz/dictionaries/$dictionary.dict" "$OUT/fuzz_$target.dict"
    rm -f "$OUT/fuzz_${target}_seed_corpus.zip"
    zip -qj "$OUT/fuzz_${target}_seed_corpus.zip" "fuzz/corpus/$target"/*
done
