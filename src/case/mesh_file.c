#include "case/mesh_file.h"

#include "syntax/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The value on a line of a case, or in an option, which has no comments. Quotation marks keep a #
 * or a ; within it. */
static const char *cut_value(char *text, int line) {
    for (int l = 1; l < line && strchr(text, '\n') != NULL; l++)
        text = strchr(text, '\n') + 1;
    text[strcspn(text, "\n")] = '\0';
    text += strcspn(text, "=:");
    text = trim(text + (*text != '\0'));
    const bool quoted = *text == '"' || *text == '\'';
    const char closing[] = {*text, '\0'};
    text += quoted;
    text[strcspn(text, quoted ? closing : line > 0 ? "#;" : "")] = '\0';
    return trim(text);
}

/* A setting's value is in small letters, so a path is taken anew from where it stands. */
static char *find_path(Place place, const CaseText *text) {
    char *written = place.line > 0 ? decode_verbatim(text->bytes, text->size, place)
                                   : decode_verbatim((const unsigned char *)place.source,
                                                     strlen(place.source), place);
    if (written == NULL)
        return NULL;
    const char *name = cut_value(written, place.line), *slash = strrchr(text->path, '/');
    const size_t folder = slash != NULL && *name != '/' ? (size_t)(slash + 1 - text->path) : 0;
    const size_t size = folder + strlen(name) + 1;
    char *path = allocate(size, 1);
    if (path != NULL)
        snprintf(path, size, "%.*s%s", (int)folder, text->path, name);
    free(written);
    return path;
}

bool read_mesh_file(const Setting *setting, const CaseText *text, MeshFile *file) {
    file->path = find_path(setting->place, text);
    return file->path != NULL &&
           accepts(setting->place, bndg_mesh_read_gmsh(&file->mesh, file->path, NULL));
}

void mesh_file_free(MeshFile *file) {
    bndg_mesh_destroy(file->mesh);
    free(file->path);
}
