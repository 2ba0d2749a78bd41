#include "io/draw/decode.h"

#include "check.h"

#include <stdlib.h>
#include <string.h>

#define INSIST(condition) (CHECK(condition) ? (void)0 : exit(EXIT_FAILURE))

typedef struct {
    Bytes stream;
    size_t bit;
} Reader;

/* The symbols in the order of their words, and the number of words of each length. */
typedef struct {
    int symbols[288], counts[16];
} Decoder;

static int get_bits(Reader *reader, int count) {
    int bits = 0;
    for (int i = 0; i < count; i++, reader->bit++) {
        INSIST(reader->bit < 8 * reader->stream.size);
        bits |= (reader->stream.data[reader->bit / 8] >> reader->bit % 8 & 1) << i;
    }
    return bits;
}

static Decoder make_decoder(const int *lengths, int symbols) {
    Decoder decoder = {0};
    int next = 0, kraft_sum = 0;
    for (int length = 1; length <= 15; length++)
        for (int s = 0; s < symbols; s++)
            if (lengths[s] == length) {
                decoder.symbols[next++] = s;
                decoder.counts[length]++;
                kraft_sum += 1 << (15 - length);
            }
    INSIST(kraft_sum == 1 << 15);
    return decoder;
}

/* The code is complete, so this ends within 15 bits. */
static int get_symbol(Reader *reader, const Decoder *decoder) {
    int rank = 0, shorter = 0;
    for (int length = 1;; length++) {
        rank = 2 * rank + get_bits(reader, 1);
        if (rank < decoder->counts[length])
            return decoder->symbols[shorter + rank];
        rank -= decoder->counts[length];
        shorter += decoder->counts[length];
    }
}

static void get_codes(Reader *reader, Decoder *literals, Decoder *distances) {
    static const int order[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    const int first = 257 + get_bits(reader, 5), second = 1 + get_bits(reader, 5);
    int lengths[512] = {0};
    for (int i = 0, count = 4 + get_bits(reader, 4); i < count; i++)
        lengths[order[i]] = get_bits(reader, 3);
    const Decoder decoder = make_decoder(lengths, 19);
    for (int i = 0; i < first + second;) {
        const int symbol = get_symbol(reader, &decoder);
        INSIST(symbol != 16 || i > 0);
        const int length = symbol < 16 ? symbol : symbol == 16 ? lengths[i - 1] : 0;
        int repeats = symbol < 16    ? 1
                      : symbol == 16 ? 3 + get_bits(reader, 2)
                      : symbol == 17 ? 3 + get_bits(reader, 3)
                                     : 11 + get_bits(reader, 7);
        for (; repeats > 0; repeats--)
            lengths[i++] = length;
    }
    *literals = make_decoder(lengths, first);
    *distances = make_decoder(lengths + first, second);
}

/* Walks the tables of RFC 1951, where the extra bits grow by one with each `group` of symbols after
 * the second. */
static size_t get_number(Reader *reader, int symbol, int group, size_t base) {
    for (int s = 0;; s++) {
        const int extra = s < 2 * group ? 0 : s / group - 1;
        if (s == symbol)
            return base + (size_t)get_bits(reader, extra);
        base += (size_t)1 << extra;
    }
}

static size_t inflate_block(Reader *reader, uint8_t *data, size_t at, size_t size) {
    Decoder literals, distances;
    INSIST(get_bits(reader, 2) == 2);
    get_codes(reader, &literals, &distances);
    for (int symbol = 0; (symbol = get_symbol(reader, &literals)) != 256;) {
        INSIST(at < size);
        if (symbol < 256) {
            data[at++] = (uint8_t)symbol;
            continue;
        }
        const size_t end = at + (symbol == 285 ? 258 : get_number(reader, symbol - 257, 4, 3));
        const size_t distance = get_number(reader, get_symbol(reader, &distances), 2, 1);
        INSIST(distance <= at && distance <= 32768 && end <= size);
        for (; at < end; at++)
            data[at] = data[at - distance];
    }
    return at;
}

static uint32_t big_endian(const uint8_t *b) {
    return (uint32_t)b[0] << 24 | (uint32_t)b[1] << 16 | (uint32_t)b[2] << 8 | b[3];
}

uint8_t *inflate_stream(Bytes stream, size_t size) {
    INSIST(stream.size > 6 && stream.data[0] == 0x78 && (0x7800 + stream.data[1]) % 31 == 0);
    uint8_t *data = calloc(size + 1, 1);
    Reader reader = {stream, 16};
    size_t at = 0;
    for (bool last = false; !last;) {
        last = get_bits(&reader, 1);
        at = inflate_block(&reader, data, at, size);
    }
    INSIST(at == size && (reader.bit + 7) / 8 + 4 == stream.size);
    uint64_t low = 1, high = size;
    for (size_t i = 0; i < size; i++) {
        low += data[i];
        high += (size - i) * data[i];
    }
    CHECK(big_endian(stream.data + stream.size - 4) == high % 65521 * 65536 + low % 65521);
    return data;
}

static int predict(int filter, int a, int b, int c) {
    const int pa = abs(b - c), pb = abs(a - c), pc = abs(a + b - 2 * c);
    const int nearest = pa <= pb && pa <= pc ? a : pb <= pc ? b : c;
    return (int[]){0, a, b, (a + b) / 2, nearest}[filter];
}

static void unfilter(Raster *raster, Bytes stream) {
    const int width = raster->width;
    uint8_t *rows = inflate_stream(stream, (size_t)(width + 1) * (size_t)raster->height);
    uint8_t *pixel = raster->pixels = calloc((size_t)width, (size_t)raster->height);
    const uint8_t *next = rows;
    for (int y = 0; y < raster->height; y++) {
        const int filter = *next++;
        INSIST(filter < 5);
        raster->rows_filtered[filter]++;
        for (int x = 0; x < width; x++, pixel++)
            *pixel = (uint8_t)(*next++ + predict(filter, x ? pixel[-1] : 0, y ? pixel[-width] : 0,
                                                 x && y ? pixel[-width - 1] : 0));
    }
    free(rows);
}

Raster decode_png(const char *path) {
    const Bytes file = load_bytes(path);
    INSIST(file.size > 45 && memcmp(file.data, "\211PNG\r\n\32\n\0\0\0\15IHDR", 16) == 0);
    CHECK(memcmp(file.data + 24, "\10\3\0\0\0", 5) == 0);
    CHECK(memcmp(file.data + file.size - 12, "\0\0\0\0IEND", 8) == 0);
    Raster raster = {.width = (int)big_endian(file.data + 16),
                     .height = (int)big_endian(file.data + 20)};
    Bytes stream = {calloc(file.size, 1), 0};
    for (size_t at = 8, length = 0; at < file.size; at += 12 + length) {
        const uint8_t *type = file.data + at + 4;
        length = big_endian(file.data + at);
        INSIST(at + 12 + length <= file.size);
        CHECK(big_endian(type + 4 + length) == bitwise_crc(0, type, 4 + length));
        if (memcmp(type, "PLTE", 4) == 0 && CHECK(length == sizeof raster.palette))
            memcpy(raster.palette, type + 4, length);
        if (memcmp(type, "IDAT", 4) == 0) {
            memcpy(stream.data + stream.size, type + 4, length);
            stream.size += length;
        }
    }
    unfilter(&raster, stream);
    free(stream.data);
    free(file.data);
    return raster;
}
