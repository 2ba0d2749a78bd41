#include "mesh/gmsh/sections.h"

#include "mesh/gmsh/scanner.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_HEADER = 100
};

typedef enum {
    NO_VERSION,
    VERSION_2,
    VERSION_4
} Version;

/* Counts down the items that are left, until the scanner fails. */
static bool more(const Scanner *s, size_t *left) {
    return is_sound(s) && (*left)-- > 0;
}

static void skip_ints(Scanner *s, size_t count) {
    while (more(s, &count))
        bndgi_scan_int(s);
}

static void skip_reals(Scanner *s, size_t count) {
    while (more(s, &count))
        bndgi_scan_real(s);
}

static int read_dim(Scanner *s) {
    const int dim = bndgi_scan_int(s);
    if (dim < 0 || dim > BNDG_MAX_DIM)
        bndgi_scan_refuse(s, "a dimension is %d; it must be from 0 to 3", dim);
    return is_sound(s) ? dim : 0;
}

/* ---- $MeshFormat and $PhysicalNames ---- */

static void read_byte_order(Scanner *s) {
    bndgi_scan_data(s);
    const int one = bndgi_scan_int(s);
    s->big_endian = one == 1 << 24;
    if (one != 1 && !s->big_endian)
        bndgi_scan_refuse(s, "the file says that it is binary, but lacks the mark of a byte order");
}

static Version read_format(Scanner *s) {
    const double number = bndgi_scan_real(s);
    if (number != 2.2 && number != 4.1)
        bndgi_scan_refuse(s, "this is MSH version %g; save the mesh as version 4.1 or 2.2", number);
    const int binary = bndgi_scan_int(s), bytes = bndgi_scan_int(s);
    if (binary != 0 && binary != 1)
        bndgi_scan_refuse(s, "the file type is %d; it must be 0 for text or 1 for binary", binary);
    if (binary && bytes != 4 && bytes != 8)
        bndgi_scan_refuse(s, "the data size is %d; it must be 4 or 8", bytes);
    const Version version = number == 2.2 ? VERSION_2 : VERSION_4;
    s->size_bytes = version == VERSION_2 ? sizeof(int32_t) : (size_t)bytes;
    s->real_bytes = version == VERSION_2 ? (size_t)bytes : sizeof(double);
    s->binary_file = binary && is_sound(s);
    s->big_endian = false;
    if (s->binary_file)
        read_byte_order(s);
    return version;
}

static void read_name(Scanner *s, char *name) {
    Word word = bndgi_scan_rest(s);
    if (word.length < 2 || word.text[0] != '"' || word.text[word.length - 1] != '"') {
        bndgi_scan_refuse_word(s, "a name in quotation marks", word);
        return;
    }
    word = (Word){word.text + 1, word.length - 2};
    if (word.length > BNDG_MAX_NAME)
        bndgi_scan_refuse(s, "a name has %zu bytes; the limit is %d", word.length, BNDG_MAX_NAME);
    for (size_t i = 0; i < word.length; i++)
        if ((unsigned char)word.text[i] < ' ')
            bndgi_scan_refuse(s, "a name holds the control character %d", word.text[i]);
    if (is_sound(s) && word.length > 0)
        snprintf(name, BNDG_MAX_NAME + 1, "%.*s", (int)word.length, word.text);
}

static void read_names(Scanner *s, Contents *contents) {
    for (size_t left = bndgi_scan_count(s); more(s, &left);) {
        const int dim = read_dim(s), tag = bndgi_scan_int(s);
        uint32_t group = 0;
        if (is_sound(s) && bndgi_scan_keep(s, bndgi_contents_group(contents, dim, tag, &group)))
            read_name(s, contents->groups.items[group].name);
    }
}

/* ---- $Entities and $PartitionedEntities ---- */

static uint32_t entity_of(Scanner *s, Contents *contents, int dim, int tag) {
    uint32_t entity = 0;
    if (is_sound(s))
        bndgi_scan_keep(s, bndgi_contents_entity(contents, dim, tag, &entity));
    return entity;
}

/* A cut between two partitions has the groups of what it cuts, which are of another dimension. */
static void read_entity(Scanner *s, Contents *contents, int dim, bool partitioned) {
    const uint32_t entity = entity_of(s, contents, dim, bndgi_scan_int(s));
    const bool is_cut = partitioned && bndgi_scan_int(s) != dim;
    if (partitioned) {
        skip_ints(s, 1);
        skip_ints(s, bndgi_scan_count(s));
    }
    skip_reals(s, dim == 0 ? 3 : 6);
    for (size_t left = bndgi_scan_count(s); more(s, &left);) {
        const int group = bndgi_scan_int(s);
        if (is_sound(s) && !is_cut)
            bndgi_scan_keep(s, bndgi_contents_enrol(contents, entity, dim, group));
    }
    if (dim > 0)
        skip_ints(s, bndgi_scan_count(s));
}

static void read_entity_lists(Scanner *s, Contents *contents, bool partitioned) {
    size_t counts[BNDG_MAX_DIM + 1];
    for (int dim = 0; dim <= BNDG_MAX_DIM; dim++)
        counts[dim] = bndgi_scan_count(s);
    for (int dim = 0; dim <= BNDG_MAX_DIM; dim++)
        while (more(s, &counts[dim]))
            read_entity(s, contents, dim, partitioned);
}

static void read_entities(Scanner *s, Contents *contents) {
    bndgi_scan_data(s);
    read_entity_lists(s, contents, false);
}

static void read_partitioned_entities(Scanner *s, Contents *contents) {
    bndgi_scan_data(s);
    bndgi_scan_size(s);
    skip_ints(s, 2 * bndgi_scan_count(s));
    read_entity_lists(s, contents, true);
}

/* ---- $Nodes ---- */

/* Partitions repeat the nodes that they share. */
static void read_position(Scanner *s, Contents *contents, uint64_t tag) {
    FileNode fresh;
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        fresh.x[a] = bndgi_scan_real(s);
        if (!(fabs(fresh.x[a]) <= 1e100))
            bndgi_scan_refuse(s, "node %" PRIu64 " has %c = %g; the limit is 1e100", tag, 'x' + a,
                              fresh.x[a]);
    }
    const size_t known = contents->nodes.count;
    uint32_t node = 0;
    if (!is_sound(s) || !bndgi_scan_keep(s, bndgi_contents_node(contents, tag, &node)))
        return;
    for (int a = 0; a < BNDG_MAX_DIM && node < known; a++)
        if (contents->nodes.items[node].x[a] != fresh.x[a])
            bndgi_scan_refuse(s, "node %" PRIu64 " is given again, in another place", tag);
    contents->nodes.items[node] = fresh;
}

static void read_node_list(Scanner *s, Contents *contents, bool parametric) {
    size_t left = bndgi_scan_count(s);
    bndgi_scan_data(s);
    while (more(s, &left)) {
        bndgi_scan_open_line(s);
        read_position(s, contents, bndgi_scan_size(s));
        if (parametric) {
            const int dim = read_dim(s);
            skip_ints(s, 1);
            skip_reals(s, dim < 3 ? (size_t)dim : 0);
        }
        bndgi_scan_close_line(s);
    }
}

static void read_nodes_2(Scanner *s, Contents *contents) {
    read_node_list(s, contents, false);
}

static void read_parametric_nodes(Scanner *s, Contents *contents) {
    read_node_list(s, contents, true);
}

/* All the tags of a block come before its positions, so a second scanner follows behind. */
static size_t read_node_block(Scanner *s, Contents *contents) {
    const int dim = read_dim(s);
    skip_ints(s, 1);
    const bool parametric = bndgi_scan_int(s) != 0;
    const size_t count = bndgi_scan_count(s);
    Scanner tags = *s;
    for (size_t left = count; more(s, &left);)
        bndgi_scan_size(s);
    for (size_t left = count; more(s, &left);) {
        bndgi_scan_open_line(s);
        read_position(s, contents, bndgi_scan_size(&tags));
        skip_reals(s, parametric ? (size_t)dim : 0);
        bndgi_scan_close_line(s);
    }
    return count;
}

/* $Nodes and $Elements of version 4 start alike. */
static void read_blocks(Scanner *s, Contents *contents, size_t (*read)(Scanner *, Contents *)) {
    bndgi_scan_data(s);
    size_t blocks = bndgi_scan_count(s), found = 0;
    const size_t total = bndgi_scan_count(s);
    bndgi_scan_size(s);
    bndgi_scan_size(s);
    while (more(s, &blocks))
        found += read(s, contents);
    if (found != total)
        bndgi_scan_refuse(s, "the section has %zu entries, but its head says %zu", found, total);
}

static void read_nodes_4(Scanner *s, Contents *contents) {
    read_blocks(s, contents, read_node_block);
}

/* ---- $Elements ---- */

/* After a failure, any type. */
static const ElementType *read_type(Scanner *s) {
    const int number = bndgi_scan_int(s);
    const ElementType *type = bndgi_element_type(number);
    if (bndgi_is_pyramid(number))
        bndgi_scan_refuse(s, "pyramids are not supported, since they cannot be split into "
                             "hexahedra; use tetrahedra, prisms and hexahedra");
    else if (type == NULL)
        bndgi_scan_refuse(s, "the element type %d is unknown, or of an order above %d", number,
                          BNDG_MAX_CELL_ORDER);
    return type != NULL ? type : bndgi_element_types;
}

static void read_element_nodes(Scanner *s, Contents *contents, FileElement element) {
    element.first = contents->element_nodes.count;
    for (size_t left = (size_t)element.type->nodes; more(s, &left);) {
        const uint64_t tag = bndgi_scan_size(s);
        const uint32_t node = bndgi_contents_find_node(contents, tag);
        if (node == NO_NUMBER)
            bndgi_scan_refuse(s, "element %zu has node %" PRIu64 ", which $Nodes does not give",
                              element.tag, tag);
        else if (is_sound(s))
            bndgi_scan_keep(s, APPEND(contents->element_nodes, node));
    }
    if (is_sound(s))
        bndgi_scan_keep(s, APPEND(contents->elements, element));
    if (element.type->shape->dim > contents->dim)
        contents->dim = element.type->shape->dim;
}

/* An element of version 2 names its group itself, so each group gets an entity with its own tag.
 * In a binary file, `type` and `tags` come from the head of a run of elements. */
static void read_element_2(Scanner *s, Contents *contents, const ElementType *type, size_t tags) {
    bndgi_scan_open_line(s);
    const size_t tag = (size_t)bndgi_scan_size(s), known = contents->entity_tags.count;
    if (type == NULL) {
        type = read_type(s);
        tags = bndgi_scan_count(s);
    }
    const int dim = type->shape->dim, group = tags > 0 ? bndgi_scan_int(s) : 0;
    skip_ints(s, tags > 0 ? tags - 1 : 0);
    const uint32_t entity = entity_of(s, contents, dim, group);
    if (is_sound(s) && entity == known && group != 0)
        bndgi_scan_keep(s, bndgi_contents_enrol(contents, entity, dim, group));
    read_element_nodes(s, contents, (FileElement){.type = type, .tag = tag, .entity = entity});
    bndgi_scan_close_line(s);
}

static void read_elements_2(Scanner *s, Contents *contents) {
    size_t left = bndgi_scan_count(s);
    bndgi_scan_data(s);
    while (!s->binary && more(s, &left))
        read_element_2(s, contents, NULL, 0);
    while (s->binary && is_sound(s) && left > 0) {
        const ElementType *type = read_type(s);
        size_t run = bndgi_scan_count(s);
        const size_t tags = bndgi_scan_count(s);
        if (run > left)
            bndgi_scan_refuse(s, "the section has more elements than its head says");
        for (left -= run; more(s, &run);)
            read_element_2(s, contents, type, tags);
    }
}

static size_t read_element_block(Scanner *s, Contents *contents) {
    const int dim = read_dim(s);
    FileElement element = {.entity = entity_of(s, contents, dim, bndgi_scan_int(s))};
    element.type = read_type(s);
    if (element.type->shape->dim != dim)
        bndgi_scan_refuse(s, "elements of type %d cannot lie in an entity of dimension %d",
                          element.type->number, dim);
    const size_t count = bndgi_scan_count(s);
    for (size_t left = count; more(s, &left);) {
        bndgi_scan_open_line(s);
        element.tag = (size_t)bndgi_scan_size(s);
        read_element_nodes(s, contents, element);
        bndgi_scan_close_line(s);
    }
    return count;
}

static void read_elements_4(Scanner *s, Contents *contents) {
    read_blocks(s, contents, read_element_block);
}

/* ---- $Periodic ---- */

static void skip_affine_2(Scanner *s) {
    Scanner ahead = *s;
    if (bndgi_word_is(bndgi_scan_word(&ahead), "Affine")) {
        *s = ahead;
        skip_reals(s, 16);
    }
}

/* The nodes show the map, so the matrix is not needed. Gmsh also pairs nodes that it has not
 * saved. */
static void read_link(Scanner *s, Contents *contents, Version version) {
    PeriodicLink link = {.dim = read_dim(s), .first = contents->pairs.count};
    for (int side = 0; side < 2; side++)
        link.tags[side] = bndgi_scan_int(s);
    if (version == VERSION_2)
        skip_affine_2(s);
    else
        skip_reals(s, bndgi_scan_count(s));
    for (size_t left = bndgi_scan_count(s); more(s, &left);) {
        NodePair pair;
        for (int side = 0; side < 2; side++)
            pair.nodes[side] = bndgi_contents_find_node(contents, bndgi_scan_size(s));
        if (is_sound(s) && pair.nodes[0] != NO_NUMBER && pair.nodes[1] != NO_NUMBER)
            bndgi_scan_keep(s, APPEND(contents->pairs, pair));
    }
    link.count = contents->pairs.count - link.first;
    if (is_sound(s))
        bndgi_scan_keep(s, APPEND(contents->links, link));
}

/* This is text even in a binary file. */
static void read_periodic_2(Scanner *s, Contents *contents) {
    for (size_t left = bndgi_scan_count(s); more(s, &left);)
        read_link(s, contents, VERSION_2);
}

static void read_periodic_4(Scanner *s, Contents *contents) {
    bndgi_scan_data(s);
    for (size_t left = bndgi_scan_count(s); more(s, &left);)
        read_link(s, contents, VERSION_4);
}

/* ---- The whole ---- */

static const struct {
    const char *header;
    void (*read[VERSION_4 + 1])(Scanner *, Contents *);
} readers[] = {{"$PhysicalNames", {NULL, read_names, read_names}},
               {"$Entities", {NULL, NULL, read_entities}},
               {"$PartitionedEntities", {NULL, NULL, read_partitioned_entities}},
               {"$Nodes", {NULL, read_nodes_2, read_nodes_4}},
               {"$ParametricNodes", {NULL, read_parametric_nodes, NULL}},
               {"$Elements", {NULL, read_elements_2, read_elements_4}},
               {"$Periodic", {NULL, read_periodic_2, read_periodic_4}}};

/* False if the section is not one of those that make the mesh. */
static bool read_body(Scanner *s, Contents *contents, Word header, Version *version) {
    if (bndgi_word_is(header, "$MeshFormat")) {
        *version = read_format(s);
        return true;
    }
    for (size_t r = 0; r < sizeof readers / sizeof *readers; r++)
        if (bndgi_word_is(header, readers[r].header) && readers[r].read[*version] != NULL) {
            readers[r].read[*version](s, contents);
            return true;
        }
    return false;
}

static void read_section(Scanner *s, Contents *contents, Word header, Version *version) {
    if (bndgi_word_is(header, "$NOD"))
        bndgi_scan_refuse(s, "this is MSH version 1; save the mesh as version 4.1 or 2.2");
    bool printable = header.length <= LONGEST_HEADER;
    for (size_t i = 0; printable && i < header.length; i++)
        printable = header.text[i] > ' ' && header.text[i] <= '~';
    if (!printable || strncmp(header.text, "$End", strlen("$End")) == 0) {
        bndgi_scan_refuse_word(s, "the start of a section", header);
        return;
    }
    char footer[LONGEST_HEADER + sizeof "End"];
    snprintf(footer, sizeof footer, "$End%.*s", (int)header.length - 1, header.text + 1);
    const bool known = read_body(s, contents, header, version);
    s->binary = false;
    Word word = bndgi_scan_word(s);
    while (!known && word.length > 0 && !bndgi_word_is(word, footer))
        word = bndgi_scan_word(s);
    if (!bndgi_word_is(word, footer))
        bndgi_scan_refuse_word(s, footer, word);
}

/* As in Gmsh, lines between sections mean nothing. */
bndg_status bndgi_parse_sections(const char *bytes, size_t size, Contents *contents) {
    static const char utf8_mark[] = "\xEF\xBB\xBF";
    Scanner s = {.start = bytes, .end = bytes + size, .next = bytes, .last = bytes};
    if (strncmp(bytes, utf8_mark, strlen(utf8_mark)) == 0)
        s.next += strlen(utf8_mark);
    if (strncmp(bytes, "\xFF\xFE", 2) == 0 || strncmp(bytes, "\xFE\xFF", 2) == 0)
        return FAIL(BNDG_ERROR_FORMAT, "the file is in UTF-16 or UTF-32; save it as UTF-8");
    Version version = NO_VERSION;
    while (is_sound(&s) && s.next < s.end) {
        const Word word = bndgi_scan_word(&s);
        if (*word.text == '$')
            read_section(&s, contents, word, &version);
        else
            bndgi_scan_rest(&s);
    }
    if (is_sound(&s) && version == NO_VERSION)
        return FAIL(BNDG_ERROR_FORMAT, "this is not a mesh from Gmsh: it has no $MeshFormat");
    return s.status;
}
