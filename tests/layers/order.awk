# usage: awk -f order.awk docs/source.md FILE...   with every source file of src/
# Prints what runs against the order of the folders, which is that of the page's first table.

function folder_of(path) {
    sub(/[^\/]*$/, "", path)
    return path
}

function check(from, name, quoted,    to) {
    to = folder_of(name)
    if (name == "config.h" || name == "nsdquad.h" || (!quoted && !(to in rank) && name !~ /\.\.\//))
        return
    if (!(to in rank))
        print FILENAME ": " name " is not named from a folder of the table"
    else if (rank[to] > rank[from])
        print FILENAME ": " name " comes later than " from
    else if (from ~ /^cli\// && to !~ /^(cli|base)\//)
        print FILENAME ": " name " is private to the library"
}

BEGIN {
    for (k = 2; k < ARGC; k++)
        present[folder_of(substr(ARGV[k], length("src/") + 1))] = 1
}

FILENAME == ARGV[1] {
    if ($0 !~ /^\|/)
        table_ended = folders > 0
    else if (!table_ended && split($0, cells, "`") > 2)
        rank[cells[2]] = ++folders
    next
}

/^[ \t]*#[ \t]*include[ \t]*["<]/ {
    split($0, parts, /["<>]/)
    folder = folder_of(substr(FILENAME, length("src/") + 1))
    if (folder in rank)
        check(folder, parts[2], $0 ~ /include[ \t]*"/)
}

END {
    for (folder in present)
        if (!(folder in rank))
            print "src/" folder " is missing from the table"
    for (folder in rank)
        if (!(folder in present))
            print "src/" folder " is in the table, but has no source"
}
