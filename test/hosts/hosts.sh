#!/bin/sh
# Installs to a scratch prefix, and uses that copy as a stranger would: through pkg-config
# and CMake alone.
. "$(dirname "$0")/checks.sh"
prefix=$scratch/prefix
use_prefix "$prefix"

installs() {
    $MAKE -s -C "$source_dir" install PREFIX="$prefix"
}

cxx_host() {
    cmake -S "$hosts/5_cxx" -B cxx -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
    cmake --build cxx >/dev/null
    cxx/blast
}

fortran_host() {
    $FC -std=f2008 -ffpe-trap=invalid,zero,overflow "$(pkg-config --variable=fortran_module bndg)" \
        "$hosts/7_fortran.f90" $(pkg-config --libs bndg) -o fortran
    ./fortran
}

# Runs a Python with the module that is installed under a prefix, which must find its own library.
with_module() {
    folder=$(dirname "$(find "$1" -name _api.py)")
    shift
    LD_LIBRARY_PATH= PYTHONPATH=${folder%/bndg} PYTHONDONTWRITEBYTECODE=1 "$@"
}

# -S hides NumPy.
python_host() {
    with_module "$prefix" $PYTHON -S "$hosts/9_python.py"
}

python_module_works_on_ctypes_alone() {
    with_module "$prefix" $PYTHON -S "$source_dir/test/hosts/use_python.py" "$prefix"
}

python_module_works_with_numpy() {
    $PYTHON -c 'import numpy' || PYTHON=/usr/bin/python3
    $PYTHON -c 'import numpy'
    with_module "$prefix" $PYTHON "$source_dir/test/hosts/use_python.py" "$prefix"
    blocks_of "$source_dir/docs/python.md" python >manual.py
    "$prefix/bin/bndg" run "$source_dir/examples/cases/rp2.ini" --set output.every=0.05
    with_module "$prefix" $PYTHON manual.py
}

# The tarball is `git archive` of that release's include/ and examples/hosts/. Built with its
# headers, the hosts stand for old binaries; they must also compile with the present ones.
hosts_of_release() {
    mkdir "$1" && cd "$1"
    tar -xzf "$source_dir/test/abi/release-$1.tar.gz"
    libraries="$(pkg-config --libs bndg) -lsundials_arkode -lsundials_nvecserial -lm"
    for host in examples/hosts/*.c; do
        $CC -std=c99 -pedantic-errors $(pkg-config --cflags bndg) -fsyntax-only "$host"
        $CC -std=c99 -Iinclude "$host" $libraries -o host
        ./host
    done
    $CXX -std=c++17 -fopenmp -Iinclude examples/hosts/*/*.cpp $libraries -o host
    ./host
    $FC $(pkg-config --variable=fortran_module bndg) examples/hosts/*.f90 -fsyntax-only
    $FC include/bndg/bndg.f90 examples/hosts/*.f90 $libraries -o host
    ./host >/dev/null
    echo "all run"
}

generate() {
    $PYTHON -B "$source_dir/test/hosts/$1_module.py" "$2"
}

modules_follow_the_headers() {
    generate fortran "$prefix/include/bndg" | diff "$prefix/include/bndg/bndg.f90" -
    generate python "$prefix/include/bndg" | diff "$(find "$prefix" -name _api.py)" -
}

modules_take_declarations_that_no_header_has_yet() {
    mkdir future && cd future
    cp -R "$prefix/include/bndg" headers
    cp -R "$source_dir/include/python/bndg" "$source_dir/test/hosts/future/use.py" .
    cp "$source_dir/test/hosts/future/future.h" headers
    generate fortran headers >bndg.f90
    generate python headers >bndg/_api.py
    $FC -std=f2008 -fsyntax-only bndg.f90
    $CC -shared -fPIC $(pkg-config --cflags bndg) "$source_dir/test/hosts/future/future.c" \
        -Wl,--no-as-needed $(pkg-config --libs bndg) -o future.so
    BNDG_LIBRARY=./future.so $PYTHON -B use.py
}

kernel_tables() {
    nm "$1" | sed -n 's/.* [A-TV-Za-z] \(bndgi_.*_kernels_.*\)/\1/p' | sort
}

static_link_keeps_every_kernel() {
    $CC -static $(pkg-config --cflags bndg) "$hosts/1_first.c" $(pkg-config --static --libs bndg) \
        -o static
    kernel_tables "$prefix/lib/libbndg.a" >tables
    test -s tables
    kernel_tables static | diff tables -
    ./static
}

each_header_compiles_alone() {
    for header in "$prefix/include/bndg.h" "$prefix"/include/bndg/*.h; do
        [ "${header##*/}" = mpi.h ] && continue
        $CC -x c -std=c99 -pedantic-errors -Wall -Wextra -Werror -fsyntax-only "$header"
        $CXX -x c++ -std=c++11 -pedantic-errors -Wall -Wextra -Werror -fsyntax-only "$header"
    done
}

exports_are_the_api_with_versions() {
    cat "$prefix"/include/bndg/*.h | sed -n 's/^BNDG_API [^(]*\(bndg_[a-z0-9_]*\)(.*/\1/p' |
        sort >declared
    nm -D --defined-only "$prefix/lib/libbndg.so" | awk '$2 != "A" { print $3 }' |
        sed 's/@@BNDG_[0-9.]*$//; t; s/$/ (no version)/' | sort | diff declared -
    readelf -d "$prefix/lib/libbndg.so" >dynamic
    grep -q 'SONAME.*libbndg\.so\.[0-9]*\]' dynamic
    test -z "$(grep NEEDED dynamic | grep -v 'lib\(c\|m\|pthread\)\.so\|ld-linux')"
}

pkg_config_imposes_no_flags() {
    pkg-config --static --cflags --libs bndg >flags
    test -z "$(tr ' ' '\n' <flags | grep '^-[Ofm]')"
}

loading_leaves_the_process_alone() {
    $CC "$source_dir/test/hosts/loading.c" -ldl -lm -o loading
    LC_ALL=C.UTF-8 ./loading "$prefix/lib/libbndg.so"
}

# Writes each C block of a page to a file of its own.
extract_code() {
    awk -v stem="code_$(basename "$1" .md)" '
        /^```c$/ { file = stem "_" ++n ".c"; next }
        /^```/ { file = "" }
        file != "" { print > file }' "$1"
}

the_manuals_code_compiles() {
    for page in "$source_dir/README.md" "$source_dir"/docs/*.md; do extract_code "$page"; done
    diff code_README_1.c "$hosts/1_first.c"
    for code in code_*.c; do
        $CC -std=c99 -pedantic-errors -Wall -Werror $(pkg-config --cflags bndg mpi-c) -c "$code"
    done
}

# Prints the blocks of a page that are in one language.
blocks_of() {
    awk -v fence='```'"$2" '/^```/ { inside = $0 == fence; next } inside' "$1"
}

# Functions stand in for the programs that are not ours, and look for what those would read.
the_walkthrough_works() {
    gmsh() { test -s "$2" && cp "$source_dir/examples/meshes/${2%.geo}.msh" .; }
    gnuplot() { test -s "$(sed -n 's/^plot "\([^"]*\)".*/\1/p')"; }
    paraview() { test -s "$1"; }
    page=$source_dir/docs/walkthrough.md SOURCES=$source_dir PATH=$prefix/bin:$PATH
    mkdir walkthrough && cd walkthrough
    blocks_of "$page" ini >jet.ini
    eval "$(blocks_of "$page" sh)" >printed 2>&1 </dev/null
    test -z "$(blocks_of "$page" text | grep -vxF -e ... -f printed)"
    awk -F, -v bernoulli=434.4 '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == "u1_core") column = i }
        { speed = $column }
        END { print "The jet has", speed + 0, "m/s."; exit !((speed / bernoulli - 1)^2 < 0.02^2) }
    ' jet.out/probes.csv
}

staged_install_is_undone_by_uninstall() {
    set -- DESTDIR="$scratch/stage" PREFIX=/opt/bndg LIBDIR=/opt/bndg/lib64
    $MAKE -s -C "$source_dir" install "$@"
    grep -qx 'libdir=${prefix}/lib64' stage/opt/bndg/lib64/pkgconfig/bndg.pc
    $MAKE -s -C "$source_dir" uninstall "$@"
    test -z "$(find stage ! -type d)"
}

# Relative to the sources, under GNU's name, and with characters that mean something to sed, to
# pkg-config and to a shell.
an_awkward_prefix_works() {
    odd="$scratch/R&D's libs #1"
    up=$(cd "$source_dir" && pwd -P | sed 's|/[^/]*|../|g')
    (umask 077 && $MAKE -s -C "$source_dir" install prefix="$up${odd#/}")
    test -z "$(find "$odd" ! -perm -444 -o -type d ! -perm -111)"
    use_prefix "$odd"
    eval "$CC \"\$hosts/1_first.c\" $(pkg-config --cflags --libs bndg) -lm -o odd"
    ./odd >/dev/null
    with_module "$odd" $PYTHON -c 'import bndg; bndg.version()'
    cmake_finds "$odd" 1.0
}

# Builds and runs the first host against the package under a prefix, asking for a version. A third
# argument is a line of the project.
cmake_finds() {
    rm -rf project && mkdir project
    cat >project/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.12)
project(first C)
${3-}
find_package(bndg $2 REQUIRED NO_DEFAULT_PATH PATHS "$1")
add_executable(first "$hosts/1_first.c")
target_link_libraries(first bndg::bndg m)
END
    cmake -S project -B project >/dev/null && cmake --build project >/dev/null &&
        LD_LIBRARY_PATH= project/first >/dev/null
}

a_moved_copy_works() {
    $MAKE -s -C "$source_dir" install PREFIX="$scratch/here"
    mv here there
    use_prefix "$scratch/there"
    test "$(echo $(pkg-config --define-prefix --cflags bndg))" = "-I$scratch/there/include"
    with_module "$scratch/there" $PYTHON -c 'import bndg; bndg.version()'
    cmake_finds "$scratch/there" ""
    cmake_finds "$scratch/there" "0.5...<2"
    for version in 1.999 2 "1.0...<1.1" 0.5...1.0; do
        cmake_finds "$scratch/there" "$version" 2>&1 | grep -q 'considered but not accepted'
    done
    cmake_finds "$scratch/there" "" 'set(CMAKE_SIZEOF_VOID_P 2)' 2>&1 | grep -q 'for pointers of'
}

the_installed_examples_run() {
    documents=$prefix/share/doc/bndg
    diff -r "$source_dir/docs" "$documents/docs"
    "$prefix/bin/bndg" check "$documents/examples/cases/wedge.ini" | grep 'is a valid case'
}

# A copy of the rules stands in for the sources, in case one of these should remove too much.
make_cleans_only_what_it_built() {
    mkdir -p rules/sources/lib rules/sources/build rules/sources/obj rules/precious rules/other/obj
    cp -R "$source_dir/Makefile" "$source_dir/include" rules/sources
    cp "$source_dir/lib/rules.mk" rules/sources/lib
    cd rules/sources
    unset MAKEFLAGS
    BUILD=../precious $MAKE -s clean
    test ! -d build
    for folder in ../precious . ..; do
        $MAKE -s clean BUILD=$folder 2>&1 | grep -q 'so it stays'
    done
    $MAKE -s clean BUILD=../other
    test -d ../precious && test ! -d ../other
}

mpi_is_on_only_if_asked() {
    launch_with() {
        $MAKE -n -C "$source_dir" BUILD="$scratch/none" "$scratch/none/bndg" "$@" |
            sed -n 's/^cmp -s .*bndg-\([a-z]*\) .*/\1/p'
    }
    for value in 0 no OFF false ""; do test "$(launch_with MPI=$value)" = alone; done
    for value in 1 yes ON; do test "$(launch_with MPI=$value)" = mpi; done
    launch_with MPI=mpich 2>&1 | grep -q 'must be 1 or 0'
}

# The folder itself, and all that the checkpoint counts.
results_reach_the_disk_before_the_checkpoint() {
    $CC -shared -fPIC "$source_dir/test/hosts/forcing.c" -o forcing.so
    LD_PRELOAD=./forcing.so "$prefix/bin/bndg" run "$source_dir/examples/cases/rp2.ini" --out forced \
        --set output.every=0.1 --set 'output.formats=csv vtu picture' --set probe.a.at=0 2>calls
    sed '/named .*checkpoint.bndg/q' calls >before
    for file in forced forced/frame* forced/history.csv forced/probes.csv; do
        grep -qx "forced $(ls -di "$file" | awk '{ print $1 }')" before
    done
}

fast_math_is_refused() {
    for flags in CFLAGS=-Ofast LDFLAGS=-ffast-math CFLAGS=-ffinite-math-only; do
        $MAKE -s -C "$source_dir" BUILD="$scratch/fast" $flags "$scratch/fast/obj/lib/base/status.o" \
            2>&1 | grep -q 'cannot be built with fast math'
    done
}

file_errors_name_their_cause_with_gnu_source() {
    $MAKE -s -C "$source_dir" BUILD="$scratch/gnu" CPPFLAGS=-D_GNU_SOURCE "$scratch/gnu/obj/lib/base/files/path.o"
    $CC $(pkg-config --cflags bndg) "$source_dir/test/hosts/missing.c" gnu/obj/lib/base/files/path.o \
        "$prefix/lib/libbndg.a" -lm -pthread -o missing
    ./missing | grep -q 'No such file or directory'
}

check installs
for host in 1_first 2_finite_volumes 3_own_dg 4_own_parts; do check c_host $host; done
check cxx_host
check c_host 6_arkode -lsundials_arkode -lsundials_nvecserial
check fortran_host
check c_host 8_own_mesh
check python_host
check hosts_of_release 1.0
check python_module_works_on_ctypes_alone
check python_module_works_with_numpy
check modules_follow_the_headers
check modules_take_declarations_that_no_header_has_yet
check static_link_keeps_every_kernel
check each_header_compiles_alone
check exports_are_the_api_with_versions
check pkg_config_imposes_no_flags
check loading_leaves_the_process_alone
check the_manuals_code_compiles
check the_walkthrough_works
check staged_install_is_undone_by_uninstall
check an_awkward_prefix_works
check a_moved_copy_works
check the_installed_examples_run
check make_cleans_only_what_it_built
check mpi_is_on_only_if_asked
check results_reach_the_disk_before_the_checkpoint
check fast_math_is_refused
check file_errors_name_their_cause_with_gnu_source
finish
