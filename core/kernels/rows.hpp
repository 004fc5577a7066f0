// Kernels that pass once over whole tables.
#pragma once

#include <vector>

#include "core/kernels/table.hpp"

namespace mdmc::kernels {

/// Sets `sums[k] = Σ_n table[n][k]`; `sums` has one entry for each column.
void column_sums(const Table& table, std::vector<double>& sums);

/// `out[n][k] = table[n][k] * scale[k]`. Here and below, `scale` is padded, and `out` may be an input.
void scale_columns(const Table& table, const Floats& scale, Table& out);

/// `out[n][k] = (first[n][k] + second[n][k]) * scale[k]`.
void add_and_scale(const Table& first, const Table& second, const Floats& scale, Table& out);

/// `sum += table`.
void accumulate(const Table& table, Table& sum);

/// Σ |first − second|.
double distance(const Table& first, const Table& second);

}  // namespace mdmc::kernels
