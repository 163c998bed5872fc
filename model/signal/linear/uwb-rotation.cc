// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-rotation.h"

#include <array>
#include <cmath>

namespace ns3::uwb
{

Matrix
MakeRotation(int size)
{
    constexpr std::array<int, 5> CONDUCTORS{5, 7, 15, 11, 13};
    const int conductor = CONDUCTORS.at(size - 2);
    Matrix rotation(size, size);
    for (int row = 0; row < size; ++row)
    {
        const double angle = 2 * M_PI * (1 << row) / conductor;
        if (size == 4)
        {
            // 15 is not prime, so the sines are not a basis here.
            const double t = 2 * std::cos(angle);
            const double t2 = t * t;
            const double t3 = t2 * t;
            rotation.row(row) << 1, 1 - 3 * t + t3, 1 + 2 * t - t2 - t3, 1 + 3 * t - t2 - t3;
            rotation.row(row) *= std::sqrt((5 + 6 * t - t2 - 2 * t3) / 15);
            continue;
        }
        for (int column = 0; column < size; ++column)
        {
            rotation(row, column) = 2 / std::sqrt(conductor) * std::sin(angle * (column + 1));
        }
    }
    return rotation;
}

} // namespace ns3::uwb
