// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-matrix.h"

#include "uwb-lanes.h"

#include <Eigen/Eigenvalues>
#include <unsupported/Eigen/KroneckerProduct>

#include <array>
#include <stdexcept>

namespace ns3::uwb
{

namespace
{

/** \return how many columns of so many rows stay in the nearest cache */
Index
CountCachedColumns(Index rows)
{
    return std::max<Index>(16, 3072 / std::max<Index>(rows, 1));
}

/** \return L with L L^T equal to a positive definite matrix, of which it reads the lower half */
UWB_VECTORISED Matrix
Factorise(Matrix lower)
{
    const Index size = lower.rows();
    for (Index j = 0; j < size; ++j)
    {
        double* column = lower.col(j).data();
        for (Index k = 0; k < j; ++k)
        {
            column[k] = -lower(j, k);
        }
        Combination{&lower(j, 0), size, column, j}.AddTo(column + j, size - j);
        if (!(column[j] > 0))
        {
            return {};
        }
        std::fill_n(column, j, 0);
        const double scale = 1 / std::sqrt(column[j]);
        for (Index i = j; i < size; ++i)
        {
            column[i] *= scale;
        }
    }
    return lower;
}

/** \return that factor \throw std::domain_error if there is none */
Matrix
GetLowerFactor(Matrix positive)
{
    const Index size = positive.rows();
    Matrix lower = Factorise(std::move(positive));
    if (lower.rows() != size)
    {
        throw std::domain_error("a matrix that must be positive definite is not");
    }
    return lower;
}

UWB_VECTORISED void
AddColumns(Eigen::Ref<Matrix>& sum,
           const Eigen::Ref<const Matrix>& left,
           const Eigen::Ref<const Matrix>& right)
{
    const Index step = CountCachedColumns(left.rows());
    for (Index first = 0; first < left.cols(); first += step)
    {
        for (Index j = 0; j < right.cols(); ++j)
        {
            Combination{left.col(first).data(),
                        left.outerStride(),
                        right.col(j).data() + first,
                        std::min(step, left.cols() - first)}
                .AddTo(sum.col(j).data(), left.rows());
        }
    }
}

/** Adds the lower half of a matrix times its transpose, and some of the upper. */
UWB_VECTORISED void
AddSquare(Matrix& sum, const Eigen::Ref<const Matrix>& matrix)
{
    constexpr Index STEP = 32;
    std::array<double, STEP> weights; // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (Index first = 0; first < matrix.cols(); first += STEP)
    {
        const Index count = std::min(STEP, matrix.cols() - first);
        for (Index j = 0; j < matrix.rows(); ++j)
        {
            for (Index k = 0; k < count; ++k)
            {
                weights[k] = matrix(j, first + k);
            }
            const Index rows = std::min(matrix.rows(), (matrix.rows() - j + 15) / 16 * 16);
            const Index top = matrix.rows() - rows;
            Combination{matrix.col(first).data() + top, matrix.outerStride(), weights.data(), count}
                .AddTo(&sum(top, j), rows);
        }
    }
}

/** \param triangular whether the left one is upper triangular, as the quotient then is too */
UWB_VECTORISED void
Divide(Matrix& left, const Matrix& lower, bool triangular)
{
    Column weights(lower.rows());
    for (Index j = 0; j < lower.rows(); ++j)
    {
        for (Index k = 0; k < j; ++k)
        {
            weights(k) = -lower(j, k);
        }
        const Index rows = triangular ? std::min(left.rows(), (j + 4) / 4 * 4) : left.rows();
        double* column = left.col(j).data();
        Combination{left.data(), left.rows(), weights.data(), j}.AddTo(column, rows);
        const double scale = 1 / lower(j, j);
        for (Index i = 0; i < rows; ++i)
        {
            column[i] *= scale;
        }
    }
}

} // namespace

void
AddProduct(Eigen::Ref<Matrix> sum,
           const Eigen::Ref<const Matrix>& left,
           const Eigen::Ref<const Matrix>& right)
{
    AddColumns(sum, left, right);
}

Matrix
Multiply(const Eigen::Ref<const Matrix>& left, const Eigen::Ref<const Matrix>& right)
{
    Matrix product = Matrix::Zero(left.rows(), right.cols());
    AddProduct(product, left, right);
    return product;
}

Matrix
MultiplyByTranspose(const Eigen::Ref<const Matrix>& matrix)
{
    Matrix square = Matrix::Zero(matrix.rows(), matrix.rows());
    AddSquare(square, matrix);
    for (Index j = 1; j < square.cols(); ++j)
    {
        square.col(j).head(j) = square.row(j).head(j).transpose();
    }
    return square;
}

Matrix
Kronecker(const Matrix& a, const Matrix& b)
{
    return Eigen::kroneckerProduct(a, b);
}

Matrix
CovarianceRoot(const Matrix& covariance)
{
    // A trillionth of the trace covers rounding, which may leave a singular matrix indefinite.
    Matrix positive = covariance;
    positive.diagonal().array() += 1e-12 * covariance.trace() + 1e-200;
    return GetLowerFactor(std::move(positive));
}

Matrix
CholeskyFactor(const Matrix& positive)
{
    return GetLowerFactor(positive).transpose();
}

Matrix
DivideByTranspose(Matrix left, const Matrix& lower)
{
    Divide(left, lower, false);
    return left;
}

Matrix
InvertPositive(const Matrix& positive)
{
    Matrix root = Matrix::Identity(positive.rows(), positive.rows());
    Divide(root, GetLowerFactor(positive), true);
    return MultiplyByTranspose(root);
}

Eigendecomposition::Eigendecomposition(const Matrix& symmetric)
{
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(symmetric);
    values = solver.eigenvalues();
    vectors = solver.eigenvectors();
}

Matrix
Eigendecomposition::WithValues(const Column& others) const
{
    return vectors * others.asDiagonal() * vectors.transpose();
}

} // namespace ns3::uwb
