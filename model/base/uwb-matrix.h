// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MATRIX_H
#define UWB_MATRIX_H

#include <Eigen/Core>

namespace ns3::uwb
{

using Matrix = Eigen::MatrixXd; //!< the signal core's dense matrix
using Column = Eigen::VectorXd; //!< ns-3 has its own Vector
using Index = Eigen::Index;     //!< a row, a column or a count of them

/** Adds left * right to a sum. The zeros of the right one cost next to nothing. */
void AddProduct(Eigen::Ref<Matrix> sum,
                const Eigen::Ref<const Matrix>& left,
                const Eigen::Ref<const Matrix>& right);

/** \return left * right, likewise */
Matrix Multiply(const Eigen::Ref<const Matrix>& left, const Eigen::Ref<const Matrix>& right);

/** \return the matrix times its transpose */
Matrix MultiplyByTranspose(const Eigen::Ref<const Matrix>& matrix);

/** \return the Kronecker product */
Matrix Kronecker(const Matrix& a, const Matrix& b);

/** \return L with L L^T equal to a covariance, which may be singular */
Matrix CovarianceRoot(const Matrix& covariance);

/** \return the upper triangular R with R^T R equal to a positive definite matrix */
Matrix CholeskyFactor(const Matrix& positive);

/** \return X with X lower^T = left, for a lower triangular matrix */
Matrix DivideByTranspose(Matrix left, const Matrix& lower);

/** \return the inverse of a positive definite matrix */
Matrix InvertPositive(const Matrix& positive);

/** The eigenvalues of a symmetric matrix, rising, and its eigenvectors as columns. */
struct Eigendecomposition
{
    explicit Eigendecomposition(const Matrix& symmetric);

    /** \return the symmetric matrix with the same eigenvectors and other eigenvalues */
    Matrix WithValues(const Column& others) const;

    Column values;
    Matrix vectors;
};

} // namespace ns3::uwb

#endif // UWB_MATRIX_H
