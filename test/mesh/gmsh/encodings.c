/* One mesh in every form of the format: a unit square and a triangle beside it, at z = -10. */
#include "io/bytes.h"
#include "mesh/gmsh/support.h"
#include "support/allocations.h"
#include "support/german.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int version;
    bool binary, big_endian;
    int data_size;
    const char *newline;
    FILE *file;
} Form;

static void put_bits(const Form *form, uint64_t bits, int bytes) {
    for (int i = 0; i < bytes; i++)
        fputc((int)(bits >> 8 * (form->big_endian ? bytes - 1 - i : i) & 0xFF), form->file);
}

static void put_number(const Form *form, char kind, double value) {
    const float narrow = (float)value;
    uint64_t bits = 0;
    uint32_t narrow_bits = 0;
    memcpy(&bits, &value, sizeof bits);
    memcpy(&narrow_bits, &narrow, sizeof narrow_bits);
    if (!form->binary)
        fprintf(form->file, "%.17g ", value);
    else if (kind != 'r')
        put_bits(form, (uint64_t)(int64_t)value, kind == 's' ? form->data_size : 4);
    else if (form->version == 2 && form->data_size == 4)
        put_bits(form, narrow_bits, 4);
    else
        put_bits(form, bits, 8);
}

/* In the script, %i, %s and %r start an int, a size and a real, and a | ends a line of numbers. */
static void put(const Form *form, const char *script) {
    while (*script != '\0') {
        const char c = *script++;
        char *end = NULL;
        if (c == '%') {
            put_number(form, *script, strtod(script + 1, &end));
            script = end;
        } else if (c == '\n' || (c == '|' && !form->binary)) {
            fputs(form->newline, form->file);
        } else if (c != '|') {
            fputc(c, form->file);
        }
    }
}

/* Version 2 gives the square once for each of its two groups. */
static void put_version_2(const Form *form) {
    put(form, "$Nodes\n5\n%i50%r2%r0.5%r-10|%i1%r0%r0%r-10|%i7%r1%r0%r-10|%i3%r1%r1%r-10|"
              "%i2000000000%r0%r1%r-10|\n$EndNodes\n$Elements\n6\n");
    put(form, form->binary ? "%i1%i3%i2%i1%i4%i1%i2000000000%i1%i2%i9%i1%i1%i2000000000"
                             "%i3%i9%i2%i1%i7%i3%i2%i1%i11%i5%i1%i7%i3%i2000000000"
                             "%i12%i6%i1%i7%i3%i2000000000%i2%i1%i0%i20%i7%i3%i50"
                           : "1 1 2 4 1 2000000000 1\n2 1 2 9 1 1 2000000000\n3 1 2 9 2 1 7\n"
                             "11 3 1 5 1 7 3 2000000000\n12 3 1 6 1 7 3 2000000000\n20 2 0 7 3 50");
}

static void put_version_4(const Form *form) {
    put(form, "$Entities\n%s1%s2%s1%s0|%i1%r0%r0%r0%s0|"
              "%i1%r0%r0%r0%r0%r1%r0%s2%i9%i-4%s1%i1|%i2%r0%r0%r0%r1%r0%r0%s1%i9%s0|"
              "%i1%r0%r0%r0%r2%r1%r0%s2%i5%i6%s2%i1%i-2|\n$EndEntities\n"
              "$Nodes\n%s2%s5%s1%s2000000000|%i1%i2%i1%s2|%s50|%s1|%r2%r0.5%r-10%r0.25|"
              "%r0%r0%r-10%r0.75|%i2%i1%i0%s3|%s7|%s3|%s2000000000|%r1%r0%r-10|%r1%r1%r-10|"
              "%r0%r1%r-10|\n$EndNodes\n"
              "$Elements\n%s4%s4%s1%s20|%i1%i1%i1%s1|%s1%s2000000000%s1|%i1%i2%i1%s1|%s3%s1%s7|"
              "%i2%i1%i3%s1|%s11%s1%s7%s3%s2000000000|%i2%i1%i2%s1|%s20%s7%s3%s50|");
}

static const char *write_form(Form form) {
    const char *path = scratch_path("form.msh");
    form.file = fopen(path, "wb");
    if (form.newline[0] == '\r')
        fputs("\xEF\xBB\xBF", form.file);
    put(&form, "$Comments\nIt has $Nodes and $EndNodes.\n$EndComments\n$MeshFormat\n");
    fprintf(form.file, "%s %d %d", form.version == 2 ? "2.2" : "4.1", form.binary, form.data_size);
    put(&form, form.binary ? "\n%i1\n" : "\n");
    put(&form, "$EndMeshFormat\n$PhysicalNames\n2\n1 4 \"Left Wall\"\n2 9 \"fluid\"\n"
               "$EndPhysicalNames\n$NodeData\n%i36%r0\n$EndNodeData\n");
    (form.version == 2 ? put_version_2 : put_version_4)(&form);
    put(&form, "\n$EndElements");
    fclose(form.file);
    return path;
}

static bool choose_form(int index, Form *form) {
    *form = (Form){.version = index & 1 ? 2 : 4,
                   .binary = index & 2,
                   .big_endian = index & 4,
                   .data_size = index & 8 ? 4 : 8,
                   .newline = index & 16 ? "\r\n" : "\n"};
    check_context("form %d", index);
    return index < 32;
}

/* The left side is in two groups, and the smaller has it. */
static void check_mesh(const char *path) {
    bndg_mesh *mesh = read_mesh(path, NULL);
    CHECK(bndg_mesh_dim(mesh) == 2 && bndg_mesh_elements(mesh) == 4 + 3);
    CHECK_NEAR(nodes_on(mesh, 2).volume, 1.5, 1e-14);
    check_boundary(mesh, "Left Wall", 4, 2, 1);
    check_boundary(mesh, "9", 9, 2, 1);
    check_boundary(mesh, "untagged", 0, 6, 1 + sqrt(5));
    bndg_mesh_destroy(mesh);
}

TEST(gmsh_forms_of_one_mesh_read_alike) {
    Form form;
    for (int index = 0; choose_form(index, &form); index++)
        check_mesh(write_form(form));
}

TEST(gmsh_files_read_alike_in_a_german_locale) {
    const char *path = write_form((Form){.version = 4, .data_size = 8, .newline = "\r"});
    provide_german_locale();
    CHECK(setlocale(LC_ALL, GERMAN_LOCALE) != NULL);
    check_mesh(path);
    setlocale(LC_ALL, "C");
}

TEST(gmsh_files_that_are_cut_short_anywhere_are_refused) {
    Form form;
    const char *cut = scratch_path("cut.msh");
    for (int index = 0; index < 4 && choose_form(index, &form); index++) {
        const Bytes whole = load_bytes(write_form(form));
        for (size_t size = 0; size < whole.size; size++) {
            bndg_mesh *mesh = NULL;
            save_bytes(cut, whole.data, size);
            CHECK_ERROR(bndg_mesh_read_gmsh(&mesh, cut, NULL), BNDG_ERROR_FORMAT, "cut.msh: ");
        }
        free(whole.data);
    }
}

TEST(gmsh_reader_survives_each_refused_allocation) {
    bndg_status status = BNDG_ERROR_MEMORY;
    for (size_t refused = 1; status == BNDG_ERROR_MEMORY; refused++) {
        bndg_mesh *mesh = NULL;
        watch_allocations(refused);
        status = bndg_mesh_read_gmsh(&mesh, DATA("channel_41.msh"), "left\nright");
        CHECK((mesh != NULL) == (status == BNDG_OK));
        CHECK(status != BNDG_OK || allocations().requests < refused);
        bndg_mesh_destroy(mesh);
        CHECK(allocations().live_blocks == 0);
    }
    watch_allocations(0);
    CHECK_OK(status);
}
