// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-matrix.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <unsupported/Eigen/KroneckerProduct>

#include <stdexcept>

namespace ns3::uwb
{

namespace
{

Eigen::LLT<Matrix>
Factorise(const Matrix& positive)
{
    Eigen::LLT<Matrix> factors(positive);
    if (factors.info() != Eigen::Success)
    {
        throw std::domain_error("a matrix that must be positive definite is not");
    }
    return factors;
}

} // namespace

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
    return Factorise(positive).matrixL();
}

Matrix
CholeskyFactor(const Matrix& positive)
{
    return Factorise(positive).matrixU();
}

Matrix
SolvePositive(const Matrix& positive, const Matrix& right)
{
    return Factorise(positive).solve(right);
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
