#include "io/checkpoint/names.h"

#include "mesh/boundaries.h"

enum {
    MOST_NAMES = 256
};

_Static_assert(2 * MOST_NAMES * WORD <= ADDITIONS_ROOM / 2, "the other additions need room too");

/* Checksums of a boundary. */
typedef struct {
    uint64_t name, faces;
} Mark;

typedef struct {
    size_t count;
    Mark marks[MOST_NAMES];
    const char *names[MOST_NAMES];
} Marks;

typedef struct {
    const CrcTable *table;
    uint32_t crc;
} FaceSum;

static void add_face(CellSide face, void *data) {
    FaceSum *sum = data;
    sum->crc = bndgi_add_word(sum->table, sum->crc, face.cell);
    sum->crc = bndgi_add_word(sum->table, sum->crc, (uint64_t)face.side);
}

static void mark_boundaries(const bndg_mesh *mesh, const CrcTable *table, Marks *own) {
    own->count = 0;
    for (int b = 0; b < mesh->boundaries && !is_box(mesh) && own->count < MOST_NAMES; b++) {
        const char *name = bndg_mesh_boundary_name(mesh, b);
        FaceSum sum = {table, 0};
        if (bndgi_mesh_visit_uncut_faces(mesh, b, add_face, &sum) == 0)
            continue;
        own->names[own->count] = name;
        own->marks[own->count++] =
            (Mark){bndgi_crc(table, 0, (const uint8_t *)name, strlen(name)), sum.crc};
    }
}

static void pass_mark(Cursor *cursor, Mark *mark) {
    pass_integer(cursor, &mark->name);
    pass_integer(cursor, &mark->faces);
}

void bndgi_add_names(Additions *additions, const CrcTable *table, const bndg_mesh *mesh) {
    Marks own;
    mark_boundaries(mesh, table, &own);
    if (own.count == 0)
        return;
    Cursor cursor = bndgi_append_addition(additions, ADDITION_NAMES, 2 * own.count);
    for (size_t i = 0; i < own.count; i++)
        pass_mark(&cursor, &own.marks[i]);
}

static bndg_status refuse_boundary(const Marks *own, const char *name, Mark stored,
                                   const char *path) {
    for (size_t i = 0; i < own->count; i++)
        if (own->marks[i].faces == stored.faces)
            return REFUSE(
                path, "was made for another mesh: its boundary \"%.64s\" is now called \"%.64s\"",
                name, own->names[i]);
    return REFUSE(path, "was made for another mesh: its boundary \"%.64s\" has other faces", name);
}

bndg_status bndgi_check_names(Additions *additions, const CrcTable *table, const bndg_mesh *mesh,
                              const char *path) {
    Marks own;
    mark_boundaries(mesh, table, &own);
    Cursor cursor;
    for (size_t n = bndgi_find_addition(additions, ADDITION_NAMES, &cursor) / 2; n > 0; n--) {
        Mark stored = {0, 0};
        pass_mark(&cursor, &stored);
        for (size_t i = 0; i < own.count; i++)
            if (own.marks[i].name == stored.name && own.marks[i].faces != stored.faces)
                return refuse_boundary(&own, own.names[i], stored, path);
    }
    return BNDG_OK;
}
