#include "base/files/crc.h"
#include "check.h"
#include "io/draw/decode.h"
#include "io/draw/deflate.h"
#include "io/draw/huffman.h"

#include <stdlib.h>
#include <string.h>

enum {
    SAMPLE_SIZE = 200000 /* several windows, blocks and pieces */
};

static uint8_t sample[SAMPLE_SIZE], compressed[2 * SAMPLE_SIZE];

static void collect(void *context, const uint8_t *bytes, size_t size) {
    Bytes *stream = context;
    memcpy(stream->data + stream->size, bytes, size);
    stream->size += size;
}

/* Returns the size of the stream. */
static double round_trip(size_t size) {
    Bytes stream = {compressed, 0};
    CHECK_OK(bndgi_deflate(sample, size, collect, &stream));
    uint8_t *data = inflate_stream(stream, size);
    CHECK(memcmp(data, sample, size) == 0);
    free(data);
    return (double)stream.size;
}

static void fill_at_random(double symbols) {
    for (size_t i = 0; i < SAMPLE_SIZE; i++)
        sample[i] = (uint8_t)random_uniform(0, symbols);
}

TEST(crc_has_the_standard_check_value) {
    CrcTable table;
    bndgi_crc_prepare(&table);
    CHECK(bndgi_crc(&table, 0, (const uint8_t *)"123456789", 9) == 0xcbf43926);
    fill_at_random(256);
    for (size_t size = 0; size < 40; size++)
        CHECK(bndgi_crc(&table, 7, sample + size, size) == bitwise_crc(7, sample + size, size));
}

TEST(deflate_keeps_short_inputs) {
    for (int symbols = 1; symbols <= 2; symbols++) {
        fill_at_random(symbols);
        for (size_t size = 0; size < 270; size++)
            round_trip(size);
    }
}

TEST(deflate_comes_near_the_entropy) {
    fill_at_random(256);
    CHECK_AT_MOST(round_trip(SAMPLE_SIZE), 1.01 * SAMPLE_SIZE);
    fill_at_random(32);
    CHECK_AT_MOST(round_trip(SAMPLE_SIZE), 1.03 * SAMPLE_SIZE * 5 / 8);
    fill_at_random(1);
    CHECK_AT_MOST(round_trip(SAMPLE_SIZE), SAMPLE_SIZE / 500.0);
}

TEST(deflate_finds_repeats_to_the_end_of_its_window) {
    for (size_t period = 32767; period <= 32769; period++) {
        fill_at_random(256);
        for (size_t i = period; i < SAMPLE_SIZE; i++)
            sample[i] = sample[i - period];
        CHECK((round_trip(SAMPLE_SIZE) < 1.1 * (double)period) == (period <= 32768));
    }
}

TEST(deflate_spells_every_length_and_distance) {
    fill_at_random(256);
    for (size_t at = 32768, length = 3; at + 300 < SAMPLE_SIZE; length = 3 + (length + 1) % 263) {
        const size_t distance = (size_t)random_log_uniform(1, 32769);
        for (const size_t end = at + length; at < end; at++)
            sample[at] = sample[at - distance];
        at++;
    }
    CHECK_AT_MOST(round_trip(SAMPLE_SIZE), 45000);
}

/* Fibonacci's numbers as counts give the deepest tree. */
TEST(huffman_codes_are_complete_within_their_limit) {
    Code code = {.counts = {1, 1}};
    for (int s = 2; s < 30; s++)
        code.counts[s] = code.counts[s - 1] + code.counts[s - 2];
    for (int limit = 7; limit <= MAX_CODE_LENGTH; limit++) {
        bndgi_build_code(&code, 30, limit);
        double kraft_sum = 0;
        for (int s = 0; s < 30; s++) {
            CHECK(code.lengths[s] >= 1 && code.lengths[s] <= limit);
            kraft_sum += ldexp(1, -code.lengths[s]);
        }
        CHECK(kraft_sum == 1);
    }
}
