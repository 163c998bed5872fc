// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-code.h"
#include "ns3/uwb-rotation.h"
#include "ns3/uwb-scheme-registry.h"

#include <Eigen/LU>
#include <gtest/gtest.h>

namespace ns3::uwb
{

Code MakeIscCode(const LinearConfig& config);
Code MakeIpcCode(const LinearConfig& config);
Code MakeBalancedIscCode(const LinearConfig& config);

namespace
{

class CodeTest : public testing::TestWithParam<int>
{
  protected:
    static double GetRootDiscriminant()
    {
        return std::sqrt(std::array{5, 49, 1125, 14641, 371293}.at(GetParam() - 2));
    }

    static RadioConfig GetConfig(const std::string& more = "")
    {
        return MakeConfig("relays=" + std::to_string(GetParam() - 1) + " " + more);
    }

    /** \return the codeword for some symbols: a row per phase, a column per frame */
    static Matrix Encode(const Code& code, const Column& symbols)
    {
        Matrix codeword(GetParam(), code.frames);
        for (int phase = 0; phase < GetParam(); ++phase)
        {
            codeword.row(phase) = code.phases[phase] * symbols;
        }
        return codeword;
    }
};

TEST_P(CodeTest, RotationIsOrthonormal)
{
    const Matrix rotation = MakeRotation(GetParam());
    EXPECT_TRUE((rotation.transpose() * rotation).isIdentity(1e-12));
}

TEST_P(CodeTest, IscMeetsEquation17)
{
    const int n = GetParam();
    double sum = 0;
    for (int i = 0; i < n; ++i)
    {
        sum += std::pow(2.0, 2.0 * i / n);
    }
    const double minimum = std::pow(n / sum, n / 2.0) / GetRootDiscriminant();

    // Every determinant is a whole multiple of the least one, none is zero, and the least occurs.
    const Code code = MakeIscCode(GetConfig("pulses=1"));
    Rng rng(2);
    double found = HUGE_VAL;
    for (int trial = 0; trial < 20000; ++trial)
    {
        Column difference = Column::Zero(code.symbols);
        for (int i = 0; i <= trial % code.symbols; ++i)
        {
            difference(rng.Below(code.symbols)) = rng.Below(2) == 0 ? -1 : 1;
        }
        const double multiple = std::abs(Encode(code, difference).determinant()) / minimum;
        ASSERT_NEAR(multiple, std::round(multiple), 1e-4);
        found = std::min(found, multiple);
    }
    EXPECT_NEAR(found, 1, 1e-6);
}

TEST_P(CodeTest, IpcMeetsEquation22)
{
    const Code code = MakeIpcCode(GetConfig());
    double minimum = HUGE_VAL;
    for (int word = 0; word < std::pow(5, code.symbols); ++word)
    {
        Column difference(code.symbols);
        for (int i = 0, rest = word; i < code.symbols; ++i, rest /= 5)
        {
            difference(i) = rest % 5 - 2;
        }
        if (!difference.isZero())
        {
            minimum = std::min(minimum, std::abs(Encode(code, difference).determinant()));
        }
    }
    EXPECT_NEAR(minimum * GetRootDiscriminant(), 1, 1e-6);
}

TEST_P(CodeTest, BalancingGivesEverySymbolTheSameEnergy)
{
    const auto getSpread = [](const Code& code) {
        Column energies = Column::Zero(code.symbols);
        for (const Matrix& phase : code.phases)
        {
            energies += phase.colwise().squaredNorm();
        }
        return energies.maxCoeff() / energies.minCoeff();
    };
    EXPECT_NEAR(getSpread(MakeBalancedIscCode(GetConfig())), 1, 1e-9);
    EXPECT_GT(getSpread(MakeIscCode(GetConfig())), 1.99);
}

TEST_P(CodeTest, AllSchemesShareOneBitRate)
{
    for (const char* name : {"direct", "isc", "balanced-isc", "ipc"})
    {
        EXPECT_NEAR(MakeScheme(GetConfig(std::string("scheme=") + name))->facts.bitRateBps,
                    1e7 / GetParam(),
                    1e-3)
            << name;
    }
}

INSTANTIATE_TEST_SUITE_P(Nodes, CodeTest, testing::Range(2, 7));

} // namespace

} // namespace ns3::uwb
