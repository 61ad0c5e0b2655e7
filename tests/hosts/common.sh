# What the scripts here share. They are run by scripts/test, which builds the library.
#
# AREST_LIBRARY is the shared library under test. Each test is a function that runs in a folder of its own, outside the
# checkout, and stops at its first failed command.

root=$(cd "$(dirname "$0")/../.." && pwd)
library=${AREST_LIBRARY:?set it to the path of libarest.so}
CC=${CC:-cc} CXX=${CXX:-c++}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
passed=0 failed=0

# `linux` and `glibc` name the system, a path from the root names a file or a folder, and anything else a command.
has() {
    case $1 in
    linux) [ "$(uname)" = Linux ] ;;
    glibc) getconf GNU_LIBC_VERSION 2>/dev/null | awk -F '[ .]' '{ ok = $3 >= 33 } END { exit !ok }' ;;
    /*) [ -e "$1" ] ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

# run TEST [NEED]...: runs a test, or skips it if something that it needs is missing. With CI=true that is a failure.
run() {
    name=$1
    shift
    for need; do
        has "$need" && continue
        if [ "${CI:-}" = true ]; then
            echo "test $name ... FAILED: it needs $need, and CI skips nothing"
            failed=$((failed + 1))
        else
            echo "test $name ... skipped: it needs $need"
        fi
        return
    done
    mkdir "$scratch/$name"
    (
        set -e
        cd "$scratch/$name"
        "$name"
    ) >"$scratch/$name.log" 2>&1
    if [ $? -eq 0 ]; then
        echo "test $name ... ok"
        passed=$((passed + 1))
    else
        echo "test $name ... FAILED"
        sed 's/^/    /' "$scratch/$name.log"
        failed=$((failed + 1))
    fi
}

finish() {
    echo "test result: $passed passed; $failed failed"
    [ $failed -eq 0 ]
}

# prints PATTERN COMMAND...: the command succeeds, and all that it prints, on either stream, matches the pattern.
prints() {
    pattern=$1
    shift
    output=$("$@" 2>&1) || { printf '%s\n%s ended with status %s\n' "$output" "$1" $?; return 1; }
    case $output in
    $pattern) ;;
    *) printf '%s\n%s should have printed "%s"\n' "$output" "$1" "$pattern"; return 1 ;;
    esac
}
