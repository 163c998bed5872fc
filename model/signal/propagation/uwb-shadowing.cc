// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-shadowing.h"

namespace ns3::uwb
{

Eigen::ArrayXXf
DrawShadowing(const RaySource& source,
              const std::vector<Ends>& links,
              const std::vector<double>& deviationsDb,
              Index draws,
              const std::function<const float*(size_t link)>& getNormals)
{
    const auto count = static_cast<Index>(links.size());
    Eigen::ArrayXXf nepers = Eigen::ArrayXXf::Zero(draws, count);
    Matrix root = Matrix::Zero(count, count);
    for (Index i = 0; i < count; ++i)
    {
        // Cholesky's factor, held to unit rows, since the correlations need not be positive
        // definite.
        double left = 1;
        for (Index j = 0; j <= i; ++j)
        {
            const double shared = source.GetShadowingCorrelation(links[i], links[j]) -
                                  root.row(i).head(j).dot(root.row(j).head(j));
            root(i, j) = j == i ? std::sqrt(left)
                                : std::clamp(shared / std::max(root(j, j), 1e-3),
                                             -std::sqrt(left),
                                             std::sqrt(left));
            left = std::max(0.0, left - root(i, j) * root(i, j));
            if (std::abs(root(i, j)) > 1e-3)
            {
                nepers.col(i) += static_cast<float>(root(i, j) * deviationsDb[i] * M_LN10 / 10) *
                                 Eigen::Map<const Eigen::ArrayXf>(getNormals(j), draws);
            }
        }
    }
    return nepers.exp();
}

} // namespace ns3::uwb
