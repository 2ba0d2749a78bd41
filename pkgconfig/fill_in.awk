# Replaces each @NAME@ of a template with the environment's NAME, whatever characters that holds.
# @PC_NAME@ is a folder as pkg-config wants it: escaped, and from ${prefix} if it lies there.

function escaped(text,    i, c, result) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        result = result (index(" \t#\"'\\", c) ? "\\" : "") c
    }
    return result
}

function folder(name,    path, prefix) {
    path = ENVIRON[name]
    prefix = ENVIRON["PREFIX"]
    sub(/\/+$/, "", prefix)
    if (name == "PREFIX")
        return escaped(prefix)
    if (index(path, prefix "/") != 1)
        return escaped(path)
    path = substr(path, length(prefix) + 1)
    sub(/^\/+/, "/", path)
    return "${prefix}" escaped(path)
}

{
    for (rest = $0; match(rest, /@[A-Z_]+@/); rest = substr(rest, RSTART + RLENGTH)) {
        name = substr(rest, RSTART + 1, RLENGTH - 2)
        printf "%s%s", substr(rest, 1, RSTART - 1),
            name ~ /^PC_/ ? folder(substr(name, 4)) : ENVIRON[name]
    }
    print rest
}
