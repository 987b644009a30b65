#!/bin/bash
# build.sh [TARGET...]: builds the fuzz targets, or those named, into $OUT, each with its seed corpus
# and dictionary. Run it from the project's root.
#
# The CRC comes from the firmware example, not from zlib, so that MemorySanitizer sees all the code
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

# Tracing the comparisons in plain loops over tables and storage only slows the fuzzer down.
untraced=()
if [[ $CFLAGS == *fuzzer-no-link* ]]; then
    untraced=(-fno-sanitize-coverage=trace-cmp)
fi

# compile SOURCE...: sets `objects`.
compile() {
    local source extra jobs=()
    objects=()
    for source; do
        objects+=("$WORK/smpzone/${source//\//_}.o")
        extra=()
        case $source in
        */crc32.c | */nor.c | */matrix*.c | */table.c | fuzz/response.c | tests/intent/*)
            extra=("${untraced[@]}")
            ;;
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
    compile "$SRC"/libyaml/src/*.c
    yaml=("${objects[@]}")
elif [[ $CFLAGS == *-fsanitize=memory* ]]; then
    echo "No \$SRC/libyaml: under MemorySanitizer, a target that reads YAML will not link." >&2
    yaml=()
fi

compile lib/status.c lib/{model,codec,store,expander,manager,manager/*}/*.c examples/firmware/crc32.c \
    tests/support/nor.c tests/intent/check/*.c fuzz/expander_*.c {lib,examples}/common/*.c \
    lib/domain/{survey,policy,formats,plan}/*.c \
    examples/smpzone/report/*.c examples/smpzone/frames/frame_file.c \
    examples/smpzone-sim/{model,topology,fabric,firmware,quirks,engine}/*.c
rm -f "$WORK/smpzone/all.a"
"${ar[@]}" rcs "$WORK/smpzone/all.a" "${objects[@]}"

(($# != 0)) || set -- fuzz/corpus/*
for target in "${@##*/}"; do
    if [[ $target == backup_files && $CFLAGS == *-fsanitize=memory* ]]; then
        echo "backup_files is left out: MemorySanitizer cannot see into json-c." >&2
        continue
    fi
    libraries=("$WORK/smpzone/all.a")
    dictionary=frames
    if [[ $target == *_files ]]; then
        dictionary=$target
        libraries+=("${yaml[@]}" "-l:libjson-c.a")
    fi
    compile "fuzz/$target.c"
    "${cxx[@]}" "${objects[@]}" "${libraries[@]}" "${engine[@]}" -o "$OUT/fuzz_$target"
    cp "fuzz/dictionaries/$dictionary.dict" "$OUT/fuzz_$target.dict"
    rm -f "$OUT/fuzz_${target}_seed_corpus.zip"
    zip -qj "$OUT/fuzz_${target}_seed_corpus.zip" "fuzz/corpus/$target"/*
done
