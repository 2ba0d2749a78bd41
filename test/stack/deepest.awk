# awk -v limit=BYTES -f deepest.awk GRAPH.ci
#
# Prints the chain of calls that needs the most stack, in a graph from gcc's -fcallgraph-info=su, and
# fails if that is over the limit or has no bound. Calls out of the graph count as nothing, and so
# do those of a host's functions. Any other pointer may lead to each function of the caller's folder
# that does not itself come to such a call.

function folder_of(place) {
    sub(/\/[^\/]*$/, "", place)
    return place
}

function source_line(place,    parts, number, text) {
    split(place, parts, ":")
    for (number = parts[2]; number > 0 && (getline text < parts[1]) > 0; number--)
        continue
    close(parts[1])
    return text
}

function follows_pointer(caller,    count, callees) {
    if (caller in follows)
        return follows[caller]
    follows[caller] = caller in pointed_folder
    for (count = split(calls[caller], callees, "\n"); count > 1; count--)
        if (follows_pointer(callees[count]))
            follows[caller] = 1
    return follows[caller]
}

function deepest(caller,    count, callees, below) {
    if (caller in depth)
        return depth[caller]
    if (entered[caller]++) {
        unbounded = caller " is recursive"
        return 0
    }
    for (count = split(calls[caller], callees, "\n"); count > 1; count--)
        if (deepest(callees[count]) > below) {
            below = deepest(callees[count])
            next_call[caller] = callees[count]
        }
    return depth[caller] = frame[caller] + below
}

BEGIN {
    FS = "\""
}

$1 ~ /^node/ && $4 ~ / bytes/ {
    split($4, label, /\\n/)
    names[++functions] = $2
    short_name[$2] = label[1]
    folder[$2] = folder_of(label[2])
    frame[$2] = label[3] + 0
    if (label[3] ~ /\(dynamic\)/)
        unbounded = label[1] " has a frame of variable size"
}

$1 ~ /^edge/ && $4 != "__indirect_call" {
    calls[$2] = calls[$2] "\n" $4
}

$1 ~ /^edge/ && $4 == "__indirect_call" && source_line($6) !~ /CALL_HOST/ {
    pointed_folder[$2] = folder_of($6)
}

END {
    for (i = 1; i <= functions; i++)
        follows_pointer(names[i])
    for (caller in pointed_folder)
        for (i = 1; i <= functions; i++)
            if (folder[names[i]] == pointed_folder[caller] && !follows[names[i]])
                calls[caller] = calls[caller] "\n" names[i]
    for (i = 1; i <= functions; i++)
        if (deepest(names[i]) > most)
            most = deepest(top = names[i])
    print FILENAME ": " most " bytes of stack, where " limit " are allowed"
    failed = unbounded != "" || most == 0 || most > limit
    for (name = top; failed && name != ""; name = next_call[name])
        print "    " frame[name], short_name[name]
    if (unbounded != "")
        print unbounded
    exit failed
}
