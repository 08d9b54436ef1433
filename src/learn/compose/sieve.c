#include "learn/compose/sieve.h"

#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

/* One lane for each feature of a block. The compiler maps these onto whatever vectors it has. */
typedef float Floats __attribute__((vector_size(SIEVE_BLOCK * sizeof(float)), aligned(4)));
typedef gint32 Ints __attribute__((vector_size(SIEVE_BLOCK * sizeof(gint32)), aligned(4)));

enum { HALF_BITS = 32 };

/* The hurdle is lowered by this share, so that the rounding of floats loses no condition. */
static const float SLACK = 1e-3F;

typedef struct {
    Floats further_literals;
    Ints usable[2]; /* all ones if there is such a feature, and if it may be negated */
} Block;

struct Sieve {
    guint n_columns;
    guint positive_halves; /* a half is 32 examples */
    guint n_halves;
    Block *blocks;
    Ints *holds; /* by block, then by half */
};

static guint32 half_of(const Bitset *set, guint half)
{
    return (guint32)(set->words[half / 2] >> (half % 2 * HALF_BITS));
}

Sieve *sieve_new(const GArray *columns, guint positive_words, guint n_words)
{
    const gsize n_blocks = columns->len / SIEVE_BLOCK + 1;
    Sieve *sieve = g_new(Sieve, 1);
    *sieve = (Sieve){columns->len, 2 * positive_words, 2 * n_words, g_new0(Block, n_blocks),
                     g_new0(Ints, n_blocks * 2 * n_words)};
    for (guint i = 0; i < columns->len; i++) {
        const FeatureColumn *column = &g_array_index(columns, FeatureColumn, i);
        const guint lane = i % SIEVE_BLOCK;
        Block *block = &sieve->blocks[i / SIEVE_BLOCK];
        block->further_literals[lane] = (float)column->length - 1;
        block->usable[FALSE][lane] = -1;
        block->usable[TRUE][lane] = column->negatable ? -1 : 0;
        for (guint half = 0; half < sieve->n_halves; half++)
            sieve->holds[i / SIEVE_BLOCK * sieve->n_halves + half][lane] =
                (gint32)half_of(column->holds, half);
    }
    return sieve;
}

void sieve_free(Sieve *sieve)
{
    g_free(sieve->blocks);
    g_free(sieve->holds);
    g_free(sieve);
}

/* Sets each lane of `counts` to its feature's examples in `covered`, from one half up to another.
 */
typedef void (*LaneCounter)(const Ints *holds, const Bitset *covered, guint from, guint to,
                            Ints *counts);

static inline void count_portably(const Ints *holds, const Bitset *covered, guint from, guint to,
                                  Ints *counts)
{
    *counts = (Ints){0};
    for (guint half = from; half < to; half++) {
        for (guint lane = 0; lane < SIEVE_BLOCK; lane++)
            (*counts)[lane] +=
                __builtin_popcount((guint32)holds[half][lane] & half_of(covered, half));
    }
}

/* Replaces each number by a little more than its logarithm to base 2: its exponent, and a parabola
 * for its mantissa. */
__attribute__((always_inline)) static inline void overestimate_log2(Floats *numbers)
{
    enum { MANTISSA_BITS = 23, EXPONENT_BIAS = 127, ONE = 1 << MANTISSA_BITS };
    static const float BULGE = 0.3466F;
    static const float GREATEST_ERROR = 0.008F;
    const Ints bits = (Ints)*numbers;
    const Floats fraction = __builtin_convertvector(bits & (ONE - 1), Floats) * (1.0F / ONE);
    *numbers = __builtin_convertvector((bits >> MANTISSA_BITS) - EXPONENT_BIAS, Floats) + fraction +
               BULGE * fraction * (1 - fraction) + GREATEST_ERROR;
}

/* Sets the lanes of `passes` whose counts may matter. */
__attribute__((always_inline)) static inline void judge(const Hurdle *hurdle, const Block *block,
                                                        const Ints counts[2], Ints *passes)
{
    const Floats p = __builtin_convertvector(counts[0], Floats) * (float)hurdle->weight.positives;
    const Floats n = __builtin_convertvector(counts[1], Floats) * (float)hurdle->weight.negatives;
    const Floats cost = block->further_literals * (float)hurdle->literal_price - SLACK * (p + n);
    const Floats spare_profit = p - cost - (float)hurdle->profit;
    Floats precision = p / (p + n + SLACK * SLACK);
    overestimate_log2(&precision);
    const Floats gain = p * (precision + (float)hurdle->prior_bits);
    *passes = (counts[1] != (gint32)hurdle->parent.negatives) & (spare_profit > 0) &
              ((spare_profit > n * (float)hurdle->negative_cost) |
               ((gain - cost > (float)hurdle->rank) & (counts[1] > 0)));
}

static inline guint collect(guint first, Ints counts[2][2], const Ints passes[2],
                            Survivor *survivors)
{
    static const Ints BITS = {1, 1 << 2, 1 << 4, 1 << 6, 1 << 8, 1 << 10, 1 << 12, 1 << 14};
    const Ints marks = (passes[FALSE] & BITS) | (passes[TRUE] & (BITS << 1));
    guint passed = 0;
    for (guint lane = 0; lane < SIEVE_BLOCK; lane++)
        passed |= (guint)marks[lane];
    guint n_survivors = 0;
    for (; passed != 0; passed &= passed - 1) {
        const guint i = (guint)__builtin_ctz(passed);
        survivors[n_survivors++] = (Survivor){
            2 * first + i, {(guint)counts[i % 2][0][i / 2], (guint)counts[i % 2][1][i / 2]}};
    }
    return n_survivors;
}

/* Inlined into the callers below, each of which compiles it for its own target. */
__attribute__((always_inline)) static inline guint run_blocks(LaneCounter count, const Sieve *sieve,
                                                              const Bitset *covered, Hurdle hurdle,
                                                              guint *next, Survivor *survivors)
{
    for (guint first = *next; first < sieve->n_columns; first += SIEVE_BLOCK) {
        const Block *block = &sieve->blocks[first / SIEVE_BLOCK];
        const Ints *holds = sieve->holds + (gsize)(first / SIEVE_BLOCK) * sieve->n_halves;
        Ints counts[2][2]; /* plain and negated; positives and negatives */
        count(holds, covered, 0, sieve->positive_halves, &counts[FALSE][0]);
        count(holds, covered, sieve->positive_halves, sieve->n_halves, &counts[FALSE][1]);
        counts[TRUE][0] = (gint32)hurdle.parent.positives - counts[FALSE][0];
        counts[TRUE][1] = (gint32)hurdle.parent.negatives - counts[FALSE][1];
        Ints passes[2];
        judge(&hurdle, block, counts[FALSE], &passes[FALSE]);
        judge(&hurdle, block, counts[TRUE], &passes[TRUE]);
        passes[FALSE] &= block->usable[FALSE];
        passes[TRUE] &= block->usable[TRUE];
        const Ints either = passes[FALSE] | passes[TRUE];
        guint64 words[sizeof either / sizeof(guint64)];
        memcpy(words, &either, sizeof words);
        if ((words[0] | words[1] | words[2] | words[3]) != 0) {
            *next = first + SIEVE_BLOCK;
            return collect(first, counts, passes, survivors);
        }
    }
    *next = sieve->n_columns;
    return 0;
}

#if defined(__x86_64__)
/* Looks up the bits of each half byte in a table. A byte holds the sum of so many halves. */
__attribute__((target("avx2"), always_inline)) static inline void
count_avx2(const Ints *holds, const Bitset *covered, guint from, guint to, Ints *counts)
{
    enum { HALVES_PER_SUM = 15 };
    const __m256i bits_of =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i low = _mm256_set1_epi8(0x0F);
    *counts = (Ints){0};
    while (from < to) {
        __m256i bytes = _mm256_setzero_si256();
        for (const guint end = MIN(to, from + HALVES_PER_SUM); from < end; from++) {
            gint32 half = 0;
            memcpy(&half, (const char *)covered->words + from * sizeof half, sizeof half);
            const __m256i both = (__m256i)(holds[from] & half);
            bytes = _mm256_add_epi8(
                bytes,
                _mm256_add_epi8(_mm256_shuffle_epi8(bits_of, both & low),
                                _mm256_shuffle_epi8(bits_of, _mm256_srli_epi16(both, 4) & low)));
        }
        *counts += (Ints)_mm256_madd_epi16(_mm256_maddubs_epi16(bytes, _mm256_set1_epi8(1)),
                                           _mm256_set1_epi16(1));
    }
}

__attribute__((target("avx2"))) static guint run_avx2(const Sieve *sieve, const Bitset *covered,
                                                      const Hurdle *hurdle, guint *next,
                                                      Survivor *survivors)
{
    return run_blocks(count_avx2, sieve, covered, *hurdle, next, survivors);
}
#endif

guint sieve_run_portable(const Sieve *sieve, const Bitset *covered, const Hurdle *hurdle,
                         guint *next, Survivor survivors[SIEVE_CONDITIONS])
{
    return run_blocks(count_portably, sieve, covered, *hurdle, next, survivors);
}

guint sieve_run(const Sieve *sieve, const Bitset *covered, const Hurdle *hurdle, guint *next,
                Survivor survivors[SIEVE_CONDITIONS])
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2"))
        return run_avx2(sieve, covered, hurdle, next, survivors);
#endif
    return sieve_run_portable(sieve, covered, hurdle, next, survivors);
}
