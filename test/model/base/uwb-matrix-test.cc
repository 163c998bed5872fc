// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-lanes.h"
#include "ns3/uwb-random.h"
#include "ns3/uwb-strip-matrix.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

/** \return normal variates, of which a third are replaced by 0 */
Matrix
DrawWithZeros(Index rows, Index columns, Rng& rng)
{
    return Matrix::NullaryExpr(rows, columns, [&] { return rng.Below(3) == 0 ? 0 : rng.Normal(); });
}

/** \return strips that mostly move down, and of which some are empty */
StripMatrix
DrawStrips(int rows, int columns, Rng& rng)
{
    StripMatrix strips(rows);
    for (int column = 0; column < columns; ++column)
    {
        const int first = rng.Below(8) == 0 ? rng.Below(rows) : column * rows / columns;
        const int size = rng.Below(std::min(rows - first, 20) + 1);
        strips.Append(first, size) = DrawWithZeros(size, 1, rng);
    }
    return strips;
}

TEST(MatrixTest, KernelsEqualPlainProducts)
{
    Rng rng(1);
    for (const Index size : {1, 2, 3, 5, 16, 31, 63, 130})
    {
        const Matrix a = DrawWithZeros(size, 2 * size + 1, rng);
        const Matrix b = DrawWithZeros(a.cols(), 7, rng);
        EXPECT_TRUE(Multiply(a, b).isApprox(a.lazyProduct(b))) << size;
        EXPECT_TRUE(MultiplyByTranspose(a).isApprox(a.lazyProduct(a.transpose()))) << size;

        const Matrix positive = MultiplyByTranspose(a) + Matrix::Identity(size, size);
        const Matrix lower = CholeskyFactor(positive).transpose();
        EXPECT_TRUE(lower.isLowerTriangular());
        EXPECT_TRUE(MultiplyByTranspose(lower).isApprox(positive)) << size;
        EXPECT_TRUE(Multiply(InvertPositive(positive), positive).isIdentity(1e-10)) << size;
        EXPECT_TRUE(Multiply(DivideByTranspose(a.transpose(), lower), lower.transpose())
                        .isApprox(a.transpose()))
            << size;
        EXPECT_THROW(CholeskyFactor(-positive), std::domain_error);
    }
}

TEST(MatrixTest, StripsEqualTheirDenseMatrices)
{
    Rng rng(2);
    for (int trial = 0; trial < 50; ++trial)
    {
        const int rows = 1 + rng.Below(90);
        const int columns = 1 + rng.Below(40);
        const StripMatrix a = DrawStrips(rows, columns, rng);
        const StripMatrix b = DrawStrips(rows, 9, rng);
        const StripMatrix c = DrawStrips(columns, 9, rng);
        const Matrix dense = a.ToDense();
        const Matrix left = DrawWithZeros(1 + trial, rows, rng);
        const Matrix narrow = DrawWithZeros(1 + trial, columns, rng);
        EXPECT_EQ(a.Transposed().ToDense(), dense.transpose());
        EXPECT_TRUE((Multiply(left, a) - Multiply(left, dense)).isZero());
        EXPECT_TRUE(
            (MultiplyByTranspose(narrow, a) - Multiply(narrow, dense.transpose())).isZero());
        EXPECT_TRUE((Multiply(a, c).ToDense() - Multiply(dense, c.ToDense())).isZero());
        EXPECT_TRUE(
            (GetInnerProducts(a, b).ToDense() - Multiply(dense.transpose(), b.ToDense())).isZero());

        const Matrix gram =
            MultiplyByTranspose(dense.transpose()) + Matrix::Identity(columns, columns);
        const StripMatrix factor = GetGramFactor(a, 0, 1);
        EXPECT_TRUE(factor.ToDense().isApprox(CholeskyFactor(gram)));
        EXPECT_TRUE((Multiply(DivideByGram(narrow, factor), gram) - narrow).isZero(1e-10));
    }
}

TEST(MatrixTest, ExponentialsAreThoseOfTheLibrary)
{
    for (int step = 0; step < 2000; ++step)
    {
        const double x = -0.347 * step;
        Quad powers{x, x, x, x};
        Exponentiate(powers);
        EXPECT_NEAR(powers[step % 4] / std::exp(x), 1, 2e-13) << x;
    }
}

} // namespace

} // namespace ns3::uwb
