#include "fit/kernels.h"

#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

/* Neighbouring examples often share a bin. Separate tables keep each addition from waiting for the
 * one before. */
static void histogram_portable(const guint8 *bins, guint n_bins, const WeightedRows *rows,
                               SumPair *sums)
{
    SumPair odd[BIN_LIMIT];
    memset(sums, 0, n_bins * sizeof *sums);
    memset(odd, 0, n_bins * sizeof *odd);
    const guint32 *const examples = rows->rows;
    const SumPair *const pairs = rows->pairs;
    const gsize count = rows->count;
    gsize i = 0;
    for (; i + 4 <= count; i += 4) {
        sums[bins[examples[i]]] += pairs[i];
        odd[bins[examples[i + 1]]] += pairs[i + 1];
        sums[bins[examples[i + 2]]] += pairs[i + 2];
        odd[bins[examples[i + 3]]] += pairs[i + 3];
    }
    for (; i < count; i++)
        sums[bins[examples[i]]] += pairs[i];
    for (guint bin = 0; bin < n_bins; bin++)
        sums[bin] += odd[bin];
}

static void narrow_portable(const guint8 *bins, BinSet set, guint64 *words, guint n_words)
{
    guint8 has[BIN_LIMIT];
    for (guint bin = 0; bin < BIN_LIMIT; bin++)
        has[bin] = (guint8)binset_has(set, (guint8)bin);
    for (gsize word = 0; word < n_words; word++) {
        guint64 bits = 0;
        for (guint bit = 0; words[word] != 0 && bit < 64; bit++)
            bits |= (guint64)has[bins[64 * word + bit]] << bit;
        words[word] &= bits;
    }
}

const Kernels KERNELS_PORTABLE = {histogram_portable, narrow_portable};

#if defined(__x86_64__)
enum { FEW_BINS = 4 };

__attribute__((target("avx2"))) static SumPair lanes_total(__m256i lanes)
{
    SumPair pairs[4];
    _mm256_storeu_si256((__m256i *)pairs, lanes);
    return pairs[0] + pairs[1] + pairs[2] + pairs[3];
}

/* With few bins the sums stay in registers, and bin 0 is what the others leave of the total. With
 * many, scattered additions are faster one by one. */
__attribute__((target("avx2"))) static void histogram_avx2(const guint8 *bins, guint n_bins,
                                                           const WeightedRows *rows, SumPair *sums)
{
    if (n_bins > FEW_BINS) {
        histogram_portable(bins, n_bins, rows, sums);
        return;
    }
    const guint32 *const examples = rows->rows;
    __m256i ones = _mm256_setzero_si256();
    __m256i twos = ones;
    __m256i threes = ones;
    gsize i = 0;
    for (; i + 4 <= rows->count; i += 4) {
        const guint32 four = bins[examples[i]] | (guint32)bins[examples[i + 1]] << 8 |
                             (guint32)bins[examples[i + 2]] << 16 |
                             (guint32)bins[examples[i + 3]] << 24;
        const __m256i own = _mm256_cvtepu8_epi64(_mm_cvtsi32_si128((int)four));
        const __m256i pairs = _mm256_loadu_si256((const __m256i *)(rows->pairs + i));
        ones += pairs & _mm256_cmpeq_epi64(own, _mm256_set1_epi64x(1));
        twos += pairs & _mm256_cmpeq_epi64(own, _mm256_set1_epi64x(2));
        threes += pairs & _mm256_cmpeq_epi64(own, _mm256_set1_epi64x(3));
    }
    SumPair few[FEW_BINS] = {0, lanes_total(ones), lanes_total(twos), lanes_total(threes)};
    for (; i < rows->count; i++)
        few[bins[examples[i]]] += rows->pairs[i];
    few[0] = rows->total - few[1] - few[2] - few[3];
    memcpy(sums, few, n_bins * sizeof *sums);
}

__attribute__((target("avx2"))) static guint64 members_of_32(const guint8 *bins, BinSet set)
{
    const __m256i own = _mm256_loadu_si256((const __m256i *)bins);
    const __m256i inside =
        _mm256_cmpeq_epi8(_mm256_max_epu8(own, _mm256_set1_epi8((char)MAX(set.low, 1))), own) &
        _mm256_cmpeq_epi8(_mm256_min_epu8(own, _mm256_set1_epi8((char)set.high)), own) &
        ~_mm256_cmpeq_epi8(own, _mm256_set1_epi8((char)set.except));
    const __m256i zero = _mm256_cmpeq_epi8(own, _mm256_setzero_si256());
    return (guint32)_mm256_movemask_epi8(
        inside | (zero & _mm256_set1_epi8((char)-(set.with_zero != FALSE))));
}

__attribute__((target("avx2"))) static void narrow_avx2(const guint8 *bins, BinSet set,
                                                        guint64 *words, guint n_words)
{
    for (gsize word = 0; word < n_words; word++)
        words[word] &=
            members_of_32(bins + 64 * word, set) | members_of_32(bins + 64 * word + 32, set) << 32;
}
#endif

const Kernels *kernels_best(void)
{
#if defined(__x86_64__)
    static const Kernels avx2 = {histogram_avx2, narrow_avx2};
    if (__builtin_cpu_supports("avx2"))
        return &avx2;
#endif
    return &KERNELS_PORTABLE;
}
