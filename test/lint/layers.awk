# Holds the dependencies of lib/ and src/ to one direction. It reads their sources for includes, and
# then the output of `nm -A -P` on their objects for calls, and reports:
#   - a file in no layer; `layers` lists the folders, lowest first
#   - a use of a later layer
#   - a loop among files, where NAME.h and NAME.c count as one
#   - a header of one system in the sweep, in what the systems share, or in the other system
#   - a handle named in the kernels
#   - a private function of the library in the command

function report(fault) {
    print fault
    failed = 1
}

# The folders of the equations use each other, and count as one.
function layer_of(path) {
    sub(/\/[^\/]*$/, "", path)
    sub(/\/equations\/.*/, "/equations", path)
    return path
}

# Without its ending, and without the system, instruction set and dimension of a kernel's object.
# A header that declares for its whole folder, kernels.h or FOLDER.h, counts by itself.
function module_of(path,    parts, n) {
    n = split(path, parts, "/")
    if (parts[n] == "kernels.h" || parts[n] == parts[n - 1] ".h")
        return path
    sub(/(_[a-z]+_[a-z0-9]+_[123]d)?\.[cho]$/, "", path)
    return path
}

function system_of(path,    parts) {
    split(path, parts, "/")
    return parts[3] == "equations" && index(" " systems " ", " " parts[4] " ") ? parts[4] : ""
}

function depend(user, used, how) {
    if (user == used || (user, used) in reason)
        return
    reason[user, used] = how
    uses[user] = uses[user] " " used
    if (layer_of(used) in rank && rank[layer_of(used)] > rank[layer_of(user)])
        report(user " " how ", of the later layer " layer_of(used))
}

function report_loop(start, depth,    text, next_one) {
    for (next_one = start; depth >= on_path[start]; next_one = path[depth--])
        text = "\n    " path[depth] " " reason[path[depth], next_one] text
    report("these files form a loop:" text)
}

function visit(module, depth,    used, count, i) {
    visited[module] = 1
    on_path[module] = depth
    path[depth] = module
    count = split(uses[module], used, " ")
    for (i = 1; i <= count; i++)
        if (used[i] in on_path)
            report_loop(used[i], depth)
        else if (!(used[i] in visited))
            visit(used[i], depth + 1)
    delete on_path[module]
}

BEGIN {
    count = split(layers, names, " ")
    for (i = 1; i <= count; i++)
        rank[names[i]] = i
}

{
    in_source = FILENAME ~ /\.[ch]$/
}

in_source && FNR == 1 {
    modules[module_of(FILENAME)] = 1
    if (!(layer_of(FILENAME) in rank))
        report(FILENAME " lies in no layer")
}

in_source && /^#[ \t]*include[ \t]*"/ && !/"bndg[.\/]/ {
    split($0, quoted, "\"")
    header = substr(FILENAME, 1, index(FILENAME, "/")) quoted[2]
    depend(module_of(FILENAME), module_of(header), "includes " quoted[2])
    if (system_of(header) != "" && system_of(header) != system_of(FILENAME) && FILENAME !~ /points/)
        report(FILENAME " includes " quoted[2] ", which belongs to one system")
}

in_source && FILENAME ~ /^lib\/kernels\// &&
    /bndg_(eos|model|flux|limiter|basis|mesh|scheme|field|stepper)([^_a-z]|$)/ {
    report(FILENAME ":" FNR ": the kernels take descriptions, not handles")
}

!in_source {
    object = module_of(substr($1, length(objects) + 1, length($1) - length(objects) - 1))
    if ($3 == "U")
        calls[object, $2] = 1
    else if ($3 ~ /^[BDRST]$/)
        home[$2] = object
}

END {
    for (call in calls) {
        split(call, pair, SUBSEP)
        if (pair[2] in home)
            depend(pair[1], home[pair[2]], "calls " pair[2])
        if (pair[1] ~ /^src\// && pair[2] ~ /^_?bndgi_/)
            report(pair[1] " calls " pair[2] ", which is private to the library")
    }
    for (module in modules)
        if (!(module in visited))
            visit(module, 1)
    exit failed
}
