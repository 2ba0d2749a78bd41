/* Repeats are found through hash chains, with one byte of lookahead. Each block of them gets its
 * own Huffman codes. */
#include "io/draw/deflate.h"

#include "base/memory.h"
#include "io/draw/huffman.h"

/* Fixed by the format. */
enum {
    WINDOW = 32768,
    MIN_MATCH = 3,
    MAX_MATCH = 258,
    END_OF_BLOCK = 256,
    DISTANCE_SYMBOLS = 30,
    LENGTH_SYMBOLS = 19, /* those that spell the lengths of the other two codes */
    MAX_LENGTH_CODE_LENGTH = 7
};

enum {
    HASH_BITS = 15,
    HASHED_BYTES = 4, /* in filtered rows a shorter match costs more than its literals */
    MAX_CHAIN = 64,
    BLOCK_TOKENS = 32768,
    PIECE_SIZE = 65536
};

/* A byte as it stands, or a copy of `length` bytes from `distance` back. */
typedef struct {
    uint16_t length, distance; /* length is 1 for a literal */
    uint8_t literal;
} Token;

/* A symbol and the plain bits that follow it. */
typedef struct {
    unsigned symbol, extra;
    int extra_bits;
} Spelling;

typedef struct {
    const uint8_t *data;
    size_t size;
    size_t hashed;                   /* the positions before this are in the chains */
    uint32_t latest[1 << HASH_BITS]; /* for each hash, a position + 1, or 0 */
    uint32_t earlier[WINDOW];        /* for each position, the one before it in its chain */
    Token tokens[BLOCK_TOKENS];
    size_t token_count;
    uint64_t bits;
    int bit_count;
    uint8_t piece[PIECE_SIZE];
    size_t piece_size;
    Sink sink;
    void *context;
} Deflater;

/* ---- Finding repeats ---- */

static uint32_t hash(const uint8_t *bytes) {
    uint32_t word = 0;
    for (int i = 0; i < HASHED_BYTES; i++)
        word = word << 8 | bytes[i];
    return (word * 0x9e3779b1U) >> (32 - HASH_BITS);
}

/* The longest match at `at`, which must not fall from call to call, or else its literal. */
static Token find_token(Deflater *z, size_t at) {
    const uint8_t *here = z->data + at;
    Token best = {.length = 1, .literal = *here};
    const size_t most = z->size - at < MAX_MATCH ? z->size - at : MAX_MATCH;
    if (most < HASHED_BYTES)
        return best;
    for (; z->hashed < at; z->hashed++) {
        uint32_t *latest = &z->latest[hash(z->data + z->hashed)];
        z->earlier[z->hashed % WINDOW] = *latest;
        *latest = (uint32_t)z->hashed + 1;
    }
    size_t link = z->latest[hash(here)];
    for (int tries = 0; tries < MAX_CHAIN && link != 0 && at - link < WINDOW; tries++) {
        const uint8_t *there = z->data + link - 1;
        link = z->earlier[(link - 1) % WINDOW];
        if (there[best.length] != here[best.length])
            continue;
        size_t length = 0;
        while (length < most && there[length] == here[length])
            length++;
        if (length >= HASHED_BYTES && length > best.length)
            best = (Token){.length = (uint16_t)length, .distance = (uint16_t)(here - there)};
        if (length == most)
            break;
    }
    return best;
}

/* Fills a block from `at`, and returns where it ends. */
static size_t find_tokens(Deflater *z, size_t at) {
    for (z->token_count = 0; z->token_count < BLOCK_TOKENS && at < z->size; z->token_count++) {
        Token token = find_token(z, at);
        if (token.length > 1 && find_token(z, at + 1).length > token.length)
            token = (Token){.length = 1, .literal = z->data[at]};
        z->tokens[z->token_count] = token;
        at += token.length;
    }
    return at;
}

/* ---- Spelling them ---- */

/* Lengths and distances are spelt like floating-point numbers: the symbol holds the exponent and
 * `precision` bits after the leading one, and the other bits follow it. */
static Spelling spell_number(unsigned number, int precision) {
    int dropped = 0;
    while (number >> dropped >= 2U << precision)
        dropped++;
    return (Spelling){((unsigned)dropped << precision) + (number >> dropped),
                      number & ((1U << dropped) - 1), dropped};
}

static Spelling spell_literal_or_length(Token token) {
    if (token.length == 1)
        return (Spelling){.symbol = token.literal};
    if (token.length == MAX_MATCH)
        return (Spelling){.symbol = MAX_SYMBOLS - 1};
    Spelling spelling = spell_number((unsigned)token.length - MIN_MATCH, 2);
    spelling.symbol += END_OF_BLOCK + 1;
    return spelling;
}

static Spelling spell_distance(Token token) {
    return spell_number(token.distance - 1U, 1);
}

/* Spells the lengths of a code's words, with runs of zeros shortened. Returns the count. */
static int spell_code(const Code *code, int symbols, Spelling *spellings) {
    int count = 0;
    for (int s = 0; s < symbols;) {
        int zeros = 0;
        while (s + zeros < symbols && zeros < 138 && code->lengths[s + zeros] == 0)
            zeros++;
        if (zeros >= 11)
            spellings[count++] = (Spelling){18, (unsigned)zeros - 11, 7};
        else if (zeros >= 3)
            spellings[count++] = (Spelling){17, (unsigned)zeros - 3, 3};
        else
            spellings[count++] = (Spelling){.symbol = code->lengths[s]};
        s += zeros >= 3 ? zeros : 1;
    }
    return count;
}

/* ---- Writing them ---- */

static void put_bits(Deflater *z, unsigned bits, int count) {
    z->bits |= (uint64_t)bits << z->bit_count;
    for (z->bit_count += count; z->bit_count >= 8; z->bit_count -= 8, z->bits >>= 8) {
        if (z->piece_size == PIECE_SIZE) {
            z->sink(z->context, z->piece, z->piece_size);
            z->piece_size = 0;
        }
        z->piece[z->piece_size++] = (uint8_t)z->bits;
    }
}

static void put_spelling(Deflater *z, const Code *code, Spelling spelling) {
    put_bits(z, code->words[spelling.symbol], code->lengths[spelling.symbol]);
    put_bits(z, spelling.extra, spelling.extra_bits);
}

static void put_codes(Deflater *z, const Code *literals, const Code *distances) {
    static const int order[LENGTH_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                              11, 4,  12, 3, 13, 2, 14, 1, 15};
    Spelling spellings[MAX_SYMBOLS + DISTANCE_SYMBOLS];
    int count = spell_code(literals, MAX_SYMBOLS, spellings);
    count += spell_code(distances, DISTANCE_SYMBOLS, spellings + count);
    Code lengths = {0};
    for (int i = 0; i < count; i++)
        lengths.counts[spellings[i].symbol]++;
    bndgi_build_code(&lengths, LENGTH_SYMBOLS, MAX_LENGTH_CODE_LENGTH);

    put_bits(z, MAX_SYMBOLS - 257, 5);
    put_bits(z, DISTANCE_SYMBOLS - 1, 5);
    put_bits(z, LENGTH_SYMBOLS - 4, 4);
    for (int i = 0; i < LENGTH_SYMBOLS; i++)
        put_bits(z, lengths.lengths[order[i]], 3);
    for (int i = 0; i < count; i++)
        put_spelling(z, &lengths, spellings[i]);
}

static void put_block(Deflater *z, bool last) {
    Code literals = {.counts[END_OF_BLOCK] = 1}, distances = {0};
    const Token *end = z->tokens + z->token_count;
    for (const Token *token = z->tokens; token < end; token++) {
        literals.counts[spell_literal_or_length(*token).symbol]++;
        if (token->length > 1)
            distances.counts[spell_distance(*token).symbol]++;
    }
    bndgi_build_code(&literals, MAX_SYMBOLS, MAX_CODE_LENGTH);
    bndgi_build_code(&distances, DISTANCE_SYMBOLS, MAX_CODE_LENGTH);

    put_bits(z, last, 1);
    put_bits(z, 2, 2); /* the block brings its own codes */
    put_codes(z, &literals, &distances);
    for (const Token *token = z->tokens; token < end; token++) {
        put_spelling(z, &literals, spell_literal_or_length(*token));
        if (token->length > 1)
            put_spelling(z, &distances, spell_distance(*token));
    }
    put_spelling(z, &literals, (Spelling){.symbol = END_OF_BLOCK});
}

static uint32_t adler32(const uint8_t *data, size_t size) {
    uint32_t sum = 1, sum_of_sums = 0;
    for (size_t i = 0; i < size; i++) {
        sum = (sum + data[i]) % 65521;
        sum_of_sums = (sum_of_sums + sum) % 65521;
    }
    return sum_of_sums << 16 | sum;
}

bndg_status bndgi_deflate(const uint8_t *data, size_t size, Sink sink, void *context) {
    Deflater *z = NULL;
    TRY(ALLOCATE(z, 1));
    z->data = data;
    z->size = size;
    z->sink = sink;
    z->context = context;

    put_bits(z, 0x78, 8); /* deflate, with a window of 32 KiB */
    put_bits(z, 0x9c, 8); /* no dictionary; makes the two bytes a multiple of 31 */
    size_t at = 0;
    do {
        at = find_tokens(z, at);
        put_block(z, at == size);
    } while (at < size);
    put_bits(z, 0, (8 - z->bit_count) % 8);
    const uint32_t checksum = adler32(data, size);
    for (int shift = 24; shift >= 0; shift -= 8)
        put_bits(z, checksum >> shift & 0xff, 8);
    sink(context, z->piece, z->piece_size);
    free(z);
    return BNDG_OK;
}
