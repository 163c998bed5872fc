// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STRIP_MATRIX_H
#define UWB_STRIP_MATRIX_H

#include "uwb-matrix.h"

#include <boost/container/small_vector.hpp>

#include <functional>

namespace ns3::uwb
{

/**
 * A matrix whose columns are zero but for one strip of rows each, as where a pulse reaches a few of
 * many frames. Work with it goes by the strips' lengths, if they move down from column to column.
 */
class StripMatrix // NOLINT(bugprone-exception-escape): Boost's small vectors move without throwing
{
  public:
    /** Starts with no columns. */
    explicit StripMatrix(Index rows = 0)
        : m_rows(rows)
    {
    }

    /** Makes room for so many columns, with so many entries in all. */
    void Reserve(Index columns, Index entries);

    /** Adds a column. \return its strip, which is all zeros, until the next call */
    Eigen::Map<Column> Append(Index first, Index size);

    /** \return the rows */
    Index GetRows() const
    {
        return m_rows;
    }

    /** \return the columns */
    Index GetColumns() const
    {
        return static_cast<Index>(m_strips.size());
    }

    /** \return the entries in all strips */
    Index CountEntries() const
    {
        return static_cast<Index>(m_values.size());
    }

    /** \return the first row of a column's strip */
    Index GetFirst(Index column) const
    {
        return m_strips[column].first;
    }

    /** \return one past its last */
    Index GetEnd(Index column) const
    {
        return m_strips[column].end;
    }

    /** \return the strip */
    Eigen::Map<const Column> GetStrip(Index column) const
    {
        return {GetEntries(column, GetFirst(column)), GetEnd(column) - GetFirst(column)};
    }

    /** \return its entries from one of its rows on */
    const double* GetEntries(Index column, Index row) const
    {
        return m_values.data() + (m_strips[column].offset + row);
    }

    /** \return all strips, end to end */
    Eigen::Map<Column> GetValues()
    {
        return {m_values.data(), CountEntries()};
    }

    /** \return the same with its zeros */
    Matrix ToDense() const;

    /** \return the transpose */
    StripMatrix Transposed() const;

    /**
     * \param rows of a group; every strip holds whole groups
     * \param map is linear, and takes and returns a column for each group
     * \return the matrix with every group mapped
     */
    StripMatrix MapGroups(Index rows, const std::function<Matrix(const Matrix&)>& map) const;

    /**
     * Turns the upper half of a positive definite matrix into the upper triangular R that has it as
     * R^T R. Every strip ends on the diagonal.
     *
     * \throw std::domain_error if there is none
     */
    void Factorise();

  private:
    struct Strip
    {
        Index first;
        Index end;
        Index offset; //!< in the values, of where row 0 would be
    };

    Index m_rows;
    boost::container::small_vector<Strip, 8> m_strips;
    boost::container::small_vector<double, 64> m_values;
};

/** \return left * right */
Matrix Multiply(const Matrix& left, const StripMatrix& right);

/** \return left * right */
StripMatrix Multiply(const StripMatrix& left, const StripMatrix& right);

/** \return left * right^T */
Matrix MultiplyByTranspose(const Matrix& left, const StripMatrix& right);

/** \return left^T * right */
StripMatrix GetInnerProducts(const StripMatrix& left, const StripMatrix& right);

/** \return the upper triangular R with R^T R = matrix^T matrix, after the diagonal of that has
 * grown by a share of itself and by a load */
StripMatrix GetGramFactor(const StripMatrix& matrix, double share, double load);

/** \return X with X R^T R = left, for such an R */
Matrix DivideByGram(Matrix left, const StripMatrix& factor);

} // namespace ns3::uwb

#endif // UWB_STRIP_MATRIX_H
