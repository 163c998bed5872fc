// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-strip-matrix.h"

#include "uwb-lanes.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::uwb
{

namespace
{

/** Finds the columns whose strips may meet some rows. */
class StripFinder
{
  public:
    explicit StripFinder(const StripMatrix& matrix)
        : m_ends(matrix.GetColumns()),
          m_firsts(matrix.GetColumns())
    {
        Index end = 0;
        Index first = matrix.GetRows();
        for (Index i = 0, j = matrix.GetColumns() - 1; j >= 0; ++i, --j)
        {
            m_ends[i] = end = std::max(end, matrix.GetStrip(i).size() > 0 ? matrix.GetEnd(i) : 0);
            m_firsts[j] = first =
                std::min(first, matrix.GetStrip(j).size() > 0 ? matrix.GetFirst(j) : first);
        }
    }

    /** \return the first column that reaches a row or a later one */
    Index FindFirst(Index row) const
    {
        return std::upper_bound(m_ends.begin(), m_ends.end(), row) - m_ends.begin();
    }

    /** \return one past the last column that starts before a row */
    Index FindEnd(Index row) const
    {
        return std::lower_bound(m_firsts.begin(), m_firsts.end(), row) - m_firsts.begin();
    }

  private:
    boost::container::small_vector<Index, 8> m_ends;   //!< the latest, up to each column
    boost::container::small_vector<Index, 8> m_firsts; //!< the earliest, from each column on
};

/** Sets the inner products of one column with so many of another matrix, from the first on. */
UWB_VECTORISED void
SetInnerProducts(const StripMatrix& left,
                 Index first,
                 const StripMatrix& right,
                 Index column,
                 Eigen::Map<Column>& products)
{
    for (Index i = 0; i < products.size(); ++i)
    {
        const Index top = std::max(left.GetFirst(first + i), right.GetFirst(column));
        const Index end = std::min(left.GetEnd(first + i), right.GetEnd(column));
        if (top < end)
        {
            products(i) =
                Dot(left.GetEntries(first + i, top), right.GetEntries(column, top), end - top);
        }
    }
}

/** Takes a strip from the matrix's to the factor's. \return what is left of its diagonal entry */
UWB_VECTORISED double
Eliminate(const StripMatrix& factor, Index column, double* strip)
{
    const Index first = factor.GetFirst(column);
    for (Index row = first; row < column; ++row)
    {
        const Index top = std::max(first, factor.GetFirst(row));
        strip[row - first] = (strip[row - first] -
                              Dot(factor.GetEntries(row, top), strip + top - first, row - top)) *
                             (1 / *factor.GetEntries(row, row));
    }
    return strip[column - first] - Dot(strip, strip, column - first);
}

UWB_VECTORISED void
Gather(Matrix& sum, const Matrix& left, const StripMatrix& right)
{
    for (Index j = 0; j < right.GetColumns(); ++j)
    {
        const auto strip = right.GetStrip(j);
        Combination{left.data() + right.GetFirst(j) * left.rows(),
                    left.rows(),
                    strip.data(),
                    strip.size()}
            .AddTo(sum.col(j).data(), left.rows());
    }
}

UWB_VECTORISED void
Scatter(Matrix& sum, const Matrix& left, const StripMatrix& right)
{
    const Index rows = left.rows();
    for (Index j = 0; j < right.GetColumns(); ++j)
    {
        const auto strip = right.GetStrip(j);
        double* target = sum.data() + right.GetFirst(j) * rows;
        if (rows == 1)
        {
            AddMultiple(target, left(0, j), strip.data(), strip.size());
            continue;
        }
        for (Index i = 0; i < strip.size(); ++i)
        {
            if (strip(i) != 0)
            {
                AddMultiple(target + i * rows, strip(i), left.col(j).data(), rows);
            }
        }
    }
}

/** Adds the columns of a matrix with the weights in a column of another, to a strip from a row on.
 */
UWB_VECTORISED void
AddStrips(double* sum, Index first, const StripMatrix& left, const StripMatrix& right, Index column)
{
    for (Index k = right.GetFirst(column); k < right.GetEnd(column); ++k)
    {
        const auto strip = left.GetStrip(k);
        const double weight = *right.GetEntries(column, k);
        if (weight != 0 && strip.size() > 0)
        {
            AddMultiple(sum + left.GetFirst(k) - first, weight, strip.data(), strip.size());
        }
    }
}

UWB_VECTORISED void
Substitute(Matrix& values, const StripMatrix& factor)
{
    const Index rows = values.rows();
    Column known(rows);
    for (Index j = 0; j < values.cols(); ++j)
    {
        const auto strip = factor.GetStrip(j);
        known.setZero();
        Combination{values.col(factor.GetFirst(j)).data(), rows, strip.data(), strip.size() - 1}
            .AddTo(known.data(), rows);
        values.col(j) = (values.col(j) - known) * (1 / strip(strip.size() - 1));
    }
    for (Index j = values.cols(); j-- > 0;)
    {
        values.col(j) *= 1 / *factor.GetEntries(j, j);
        for (Index i = factor.GetFirst(j); i < j; ++i)
        {
            AddMultiple(values.col(i).data(),
                        -*factor.GetEntries(j, i),
                        values.col(j).data(),
                        rows);
        }
    }
}

} // namespace

void
StripMatrix::Reserve(Index columns, Index entries)
{
    m_strips.reserve(columns);
    m_values.reserve(entries);
}

Eigen::Map<Column>
StripMatrix::Append(Index first, Index size)
{
    const Index start = CountEntries();
    m_strips.push_back({first, first + size, start - first});
    m_values.resize(start + size);
    return {m_values.data() + start, size};
}

Matrix
StripMatrix::ToDense() const
{
    Matrix dense = Matrix::Zero(m_rows, GetColumns());
    for (Index j = 0; j < GetColumns(); ++j)
    {
        dense.col(j).segment(GetFirst(j), GetStrip(j).size()) = GetStrip(j);
    }
    return dense;
}

StripMatrix
StripMatrix::Transposed() const
{
    const StripFinder finder(*this);
    StripMatrix transposed(GetColumns());
    transposed.Reserve(m_rows, CountEntries());
    for (Index row = 0; row < m_rows; ++row)
    {
        const Index first = finder.FindFirst(row);
        auto strip = transposed.Append(first, std::max<Index>(finder.FindEnd(row + 1) - first, 0));
        for (Index j = first; j < first + strip.size(); ++j)
        {
            strip(j - first) = GetFirst(j) <= row && row < GetEnd(j) ? *GetEntries(j, row) : 0;
        }
    }
    return transposed;
}

StripMatrix
StripMatrix::MapGroups(Index rows, const std::function<Matrix(const Matrix&)>& map) const
{
    const Matrix groups =
        map(Eigen::Map<const Matrix>(m_values.data(), rows, CountEntries() / rows));
    const auto rescale = [&](Index count) { return count / rows * groups.rows(); };
    StripMatrix mapped(rescale(m_rows));
    mapped.m_values.assign(groups.data(), groups.data() + groups.size());
    mapped.m_strips.reserve(m_strips.size());
    for (const auto& [first, end, offset] : m_strips)
    {
        mapped.m_strips.push_back({rescale(first), rescale(end), rescale(offset)});
    }
    return mapped;
}

void
StripMatrix::Factorise()
{
    for (Index j = 0; j < GetColumns(); ++j)
    {
        double* strip = m_values.data() + (m_strips[j].offset + GetFirst(j));
        const double pivot = Eliminate(*this, j, strip);
        if (!(pivot > 0))
        {
            throw std::domain_error("a matrix that must be positive definite is not");
        }
        strip[j - GetFirst(j)] = std::sqrt(pivot);
    }
}

Matrix
Multiply(const Matrix& left, const StripMatrix& right)
{
    Matrix product = Matrix::Zero(left.rows(), right.GetColumns());
    Gather(product, left, right);
    return product;
}

StripMatrix
Multiply(const StripMatrix& left, const StripMatrix& right)
{
    StripMatrix product(left.GetRows());
    for (Index j = 0; j < right.GetColumns(); ++j)
    {
        Index first = left.GetRows();
        Index end = 0;
        for (Index k = right.GetFirst(j); k < right.GetEnd(j); ++k)
        {
            if (*right.GetEntries(j, k) != 0 && left.GetStrip(k).size() > 0)
            {
                first = std::min(first, left.GetFirst(k));
                end = std::max(end, left.GetEnd(k));
            }
        }
        first = std::min(first, end);
        AddStrips(product.Append(first, end - first).data(), first, left, right, j);
    }
    return product;
}

Matrix
MultiplyByTranspose(const Matrix& left, const StripMatrix& right)
{
    Matrix product = Matrix::Zero(left.rows(), right.GetRows());
    Scatter(product, left, right);
    return product;
}

StripMatrix
GetInnerProducts(const StripMatrix& left, const StripMatrix& right)
{
    const StripFinder finder(left);
    StripMatrix products(left.GetColumns());
    for (Index j = 0; j < right.GetColumns(); ++j)
    {
        const Index first = finder.FindFirst(right.GetFirst(j));
        auto strip =
            products.Append(first, std::max<Index>(finder.FindEnd(right.GetEnd(j)) - first, 0));
        SetInnerProducts(left, first, right, j, strip);
    }
    return products;
}

StripMatrix
GetGramFactor(const StripMatrix& matrix, double share, double load)
{
    const StripFinder finder(matrix);
    StripMatrix factor(matrix.GetColumns());
    for (Index j = 0; j < matrix.GetColumns(); ++j)
    {
        const Index first =
            matrix.GetStrip(j).size() > 0 ? finder.FindFirst(matrix.GetFirst(j)) : j;
        auto strip = factor.Append(first, j + 1 - first);
        SetInnerProducts(matrix, first, matrix, j, strip);
        strip(j - first) += share * strip(j - first) + load;
    }
    factor.Factorise();
    return factor;
}

Matrix
DivideByGram(Matrix left, const StripMatrix& factor)
{
    Substitute(left, factor);
    return left;
}

} // namespace ns3::uwb
