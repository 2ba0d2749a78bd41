#include "io/draw/huffman.h"

enum {
    NO_NODE = -1
};

/* The symbols come first, and then the nodes that join them. */
typedef struct {
    int size;
    uint32_t weights[2 * MAX_SYMBOLS];
    int parents[2 * MAX_SYMBOLS];
} Tree;

/* Hangs the lightest node that has no parent under the next new one. */
static uint32_t adopt_lightest(Tree *tree) {
    int lightest = NO_NODE;
    for (int i = 0; i < tree->size; i++)
        if (tree->weights[i] > 0 && tree->parents[i] == NO_NODE &&
            (lightest == NO_NODE || tree->weights[i] < tree->weights[lightest]))
            lightest = i;
    tree->parents[lightest] = tree->size;
    return tree->weights[lightest];
}

/* Huffman's lengths for weights that are raised to at least `least`. Returns the longest. */
static int find_lengths(Code *code, int symbols, uint32_t least) {
    Tree tree = {.size = symbols};
    for (int i = 0; i < 2 * MAX_SYMBOLS; i++)
        tree.parents[i] = NO_NODE;
    int roots = 0;
    for (int s = 0; s < symbols; s++)
        if (code->counts[s] > 0) {
            tree.weights[s] = code->counts[s] > least ? code->counts[s] : least;
            roots++;
        }
    for (int s = 0; roots < 2; s++) /* a complete code has at least two words */
        if (tree.weights[s] == 0) {
            tree.weights[s] = 1;
            roots++;
        }
    for (; roots > 1; roots--, tree.size++) {
        const uint32_t first = adopt_lightest(&tree);
        tree.weights[tree.size] = first + adopt_lightest(&tree);
    }
    int longest = 0;
    for (int s = 0; s < symbols; s++) {
        int depth = 0;
        for (int node = s; tree.parents[node] != NO_NODE; node = tree.parents[node])
            depth++;
        code->lengths[s] = (uint8_t)depth;
        longest = depth > longest ? depth : longest;
    }
    return longest;
}

static uint16_t reverse_bits(unsigned word, int length) {
    unsigned reversed = 0;
    for (int bit = 0; bit < length; bit++)
        reversed = reversed << 1 | (word >> bit & 1);
    return (uint16_t)reversed;
}

void bndgi_build_code(Code *code, int symbols, int limit) {
    /* Making the rare symbols less rare flattens the tree, at little cost. */
    uint32_t least = 1;
    while (find_lengths(code, symbols, least) > limit)
        least *= 2;
    unsigned word = 0;
    for (int length = 1; length <= limit; length++, word *= 2)
        for (int s = 0; s < symbols; s++)
            if (code->lengths[s] == length)
                code->words[s] = reverse_bits(word++, length);
}
