# awk -f symbols.awk HEADER... BASELINE.abi... bndg.map
#
# Every function of the headers must be listed once, in the node of its release, and no other may
# be. Its release is the "Since 1.N" of the comment above its paragraph or above its types, or else
# of the header's first comment, or else 1.0.
# The node of a release that has a baseline takes nothing new.

function refuse(text) {
    print text
    failed = 1
}

FNR == 1 {
    in_head = 1
    of_header = since = "1.0"
}

FILENAME ~ /\.h$/ {
    if ($0 == "" && spent)
        since = of_header
    if ($0 ~ /^\/\*/)
        comment = spent = ""
    if ($0 ~ /^(\/| )\*/)
        comment = comment substr($0, 3)
    if ($0 ~ /^(\/| )\*/ && $0 ~ /\*\/$/) {
        since = match(comment, /Since 1\.[0-9]+/) ? substr(comment, RSTART + 6, RLENGTH - 6) : of_header
        if (in_head)
            of_header = since
        in_head = 0
    }
    if ($1 == "BNDG_API")
        declaration = " "
    if (declaration != "")
        declaration = declaration $0
    if (match(declaration, /bndg_[a-z0-9_]*\(/)) {
        declared[substr(declaration, RSTART, RLENGTH - 1)] = since
        declaration = ""
        spent = 1
    }
}

FILENAME ~ /\.abi$/ && $1 == "<elf-symbol" {
    split($0, quoted, "'")
    released[quoted[2]] = 1
    closed[quoted[4]] = 1
}

FILENAME ~ /\.map$/ && $1 ~ /^BNDG_/ {
    node = $1
}

FILENAME ~ /\.map$/ && $1 ~ /;$/ && $1 != "};" {
    name = substr($1, 1, length($1) - 1)
    if (!(name in declared))
        refuse(name " is listed, but no header declares it")
    else if (listed[name]++)
        refuse(name " is listed twice")
    else if (node != "BNDG_" declared[name])
        refuse(name " is listed in " node ", but its header has it since " declared[name])
    else if (node in closed && !(name in released))
        refuse(name " is listed in " node ", which was released without it")
}

END {
    for (name in declared)
        if (!(name in listed))
            refuse(name " is not listed, so it is not exported")
    exit failed
}
