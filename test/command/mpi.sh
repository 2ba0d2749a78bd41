#!/bin/sh
# The command under mpirun. Usage: MPIRUN=... MPICC=... mpi.sh PLAIN_BNDG MPI_BNDG CASES_FOLDER
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
plain=$1 parallel=$2 cases=$3
cd "$scratch"

# Ranks that wait give way to those that work, on a crowded machine.
export OMPI_MCA_mpi_yield_when_idle=1

fail() {
    cat log
    echo "FAIL  $*"
    exit 1
}

# on RANKS ARGUMENT...; 0 ranks is the command without MPI.
on() {
    count=$1
    shift
    if [ "$count" = 0 ]; then "$plain" "$@"; else $MPIRUN -n "$count" "$parallel" "$@"; fi \
        >log 2>&1 </dev/null
}

# expect STATUS WORDS RANKS ARGUMENT...; one rank alone must say the words.
expect() {
    wanted=$1 words=$2 status=0
    shift 2
    on "$@" || status=$?
    [ "$status" = "$wanted" ] || fail "status $status, not $wanted: $*"
    [ "$(grep -c -- "$words" log)" = 1 ] || fail "'$words' is not said once: $*"
    ! grep -q "$(printf '\r')" log || fail "the log holds a live line: $*"
}

# VTK files come in pieces, the summary has the seconds, and the ranks add up the history's totals
# in another order.
same() {
    diff -rq -x summary.json -x history.csv -x '*vtu' -x '*.pvd' "$1" "$2" >log ||
        fail "$1 and $2 differ"
    [ -f "$1/history.csv" ] || return 0
    paste -d, "$1/history.csv" "$2/history.csv" | awk -F, 'NR > 1 {
        for (i = 1; i <= NF / 2; i++)
            if (($i - $(i + NF / 2)) ^ 2 > 1e-26 * (1 + $i ^ 2))
                exit 1
    }' || fail "the histories of $1 and $2 differ"
}

bubble() {
    ranks=$1
    shift
    expect 0 Done "$ranks" run "$cases/shock_bubble.ini" --set 'mesh.elements=26 7' \
        --set 'probe.a.at=1 0.5' --set 'probe.b.at=5 0.1' \
        --set monitor.a.mean=pressure --set 'monitor.a.where=x<2' --set monitor.b.max=mach \
        --set monitor.c.integral=force_x --set monitor.c.boundary=x_upper \
        --set time.end=1 --set output.every=0.5 --set 'output.formats=csv vtu picture' "$@"
}

# Its step is too long, so some are rejected.
tube() {
    expect 0 rejected "$1" run "$cases/rp4.ini" --set mesh.elements=30 --set time.cfl=8 --out "tube$1"
}

for n in 0 1 2 3 4; do
    bubble $n --out bubble$n
    same bubble0 bubble$n
    tube $n
    same tube0 tube$n
done
[ -f bubble3/final.pvtu ] && [ -f bubble3/final_2.vtu ] || fail "a piece of the VTK file is missing"
grep -q '"ranks": 4' bubble4/summary.json || fail "the summary does not count 4 ranks"
echo "ok    the same fields and pictures without MPI and on 1 to 4 ranks"

for pair in "3 2" "0 4" "4 0"; do
    bubble "${pair% *}" --out broken --overwrite --set time.end=0.5
    bubble "${pair#* }" --out broken --restart
    same bubble0 broken
done
echo "ok    a restart on another number of ranks"

for n in 0 3; do
    expect 0 Done $n run "$cases/jet.ini" --out jet$n --set time.end=2e-7 --set output.formats=csv
done
cmp jet0/final.csv jet3/final.csv || fail "a mesh file gives another flow on 3 ranks"
expect 1 'inadmissible at x = .*, t = ' 3 run "$cases/nozzle.ini" --set output.formats=none \
    --set 'boundary.outlet=pressure if(t < 1e-5, 7e5, -1)'
echo "ok    a mesh file, and a boundary that varies"

expect 0 'start at x = 0' 0 exact "$cases/rp2.ini" --out exact0
expect 0 'start at x = 0' 3 exact "$cases/rp2.ini" --out exact3
same exact0 exact3
expect 0 'is a valid case' 3 check "$cases/rp2.ini"
echo "ok    exact and check"

# Every rank holds all cells, each of which takes at least its 4 corners and 4 neighbours.
memory_on() {
    expect 0 'is a valid case' "$1" check "$cases/jet.ini" --set mesh.degree=1 --set adapt.levels=0
    awk '$1 == "memory" { print $3 * ($4 == "MB," ? 1e6 : 1e3) }' log
}
one=$(memory_on 1) four=$(memory_on 4)
awk -v one="$one" -v four="$four" '$1 == "size" { exit !(four - one > 3 * 64 * $2) }' log ||
    fail "the cells of a mesh file are not counted on each rank"
echo "ok    the memory of a mesh file"

cat >single.c <<END
#include <mpi.h>
int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
    return PMPI_Init_thread(argc, argv, MPI_THREAD_SINGLE, provided);
}
END
$MPICC -shared -fPIC single.c -o single.so
$MPIRUN -n 2 env LD_PRELOAD="$scratch/single.so" "$parallel" run "$cases/rp2.ini" --threads 2 \
    --out single >log 2>&1 </dev/null && grep -q 'allows no threads' log &&
    grep -q '"threads": 1' single/summary.json || fail "threads run under MPI_THREAD_SINGLE"
echo "ok    an MPI without threads"

# Frame 1 is a pipe, so the signal is sent while the ranks are running; they would never finish.
mkdir signalled
mkfifo signalled/frame_0001.svg
$MPIRUN -n 3 "$parallel" run "$cases/wave_1d.ini" --out signalled --set time.end=1e4 \
    --set output.every=1 --set output.formats=picture >log 2>&1 </dev/null &
timeout 300 cat signalled/frame_0001.svg >/dev/null || fail "no frame came"
kill -USR1 $!
wait $! || true
grep -q 'stopped by SIGUSR1' log && [ -f signalled/checkpoint.bndg ] || fail "no checkpoint on SIGUSR1"
echo "ok    SIGUSR1 stops all ranks with a checkpoint"

rp2=$cases/rp2.ini
! $MPIRUN -n 2 "$plain" run "$rp2" >log 2>&1 </dev/null && grep -q 'built without MPI' log ||
    fail "the command without MPI does not say so"
on 0 run "$rp2" --set mesh.elements=2e11 || true
expect 2 "$(grep -o 'need .* of memory' log)" 4 run "$rp2" --set mesh.elements=2e11
expect 2 'No such file' 3 run missing.ini
expect 2 'unknown key' 3 run "$rp2" --set mesh.elemnts=4
expect 2 'ranks' 4 run "$rp2" --set mesh.elements=3
expect 2 'inadmissible at x = 0.4' 4 run "$rp2" --set 'state.right.rho1=0.45 - x'
expect 2 'earlier run' 3 run "$rp2" --out tube0
expect 2 'another mesh' 3 run "$rp2" --out tube0 --restart
expect 1 'the run failed' 4 run "$cases/rp4.ini" --set scheme.surface_flux=central \
    --set scheme.positivity=none --set scheme.indicator=none
for file in history.csv frame_0001_2.vtu; do
    rm -rf full
    mkdir full
    ln -s /dev/full full/$file
    expect 1 "$file: No space" 3 run "$rp2" --out full --set output.every=0.05 --set output.formats=vtu
done
echo "ok    a fault on one rank ends all of them, with one message"
